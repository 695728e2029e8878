Require Import FunctionalExtensionality.
Require Import Curry Flip Rotate Split Boxes Apply Solved.

(* Importing changes the meaning of nothing that was there, and brings in no helper. *)
Goal fst (1, 2) * 3 = 3. reflexivity. Qed.
Goal length (app (cons 1 nil) nil) = 1. reflexivity. Qed.
Fail Check Extensionality.
Fail Check list_inverse.
Fail Check instance.

(* Two exports compose, and so do their theorems. *)
Definition subtract (p : nat * nat) : nat := fst p - snd p.
Definition subtract_from := Flip.forward (Curry.forward subtract).
Goal subtract_from 2 7 = 5. reflexivity. Qed.
Goal Curry.backward (Flip.backward subtract_from) = subtract.
Proof.
  unfold subtract_from. rewrite Flip.backward_forward.
  apply (Curry.backward_forward (@functional_extensionality_dep)).
Qed.

(* A real triple fits. *)
Goal Rotate.forward (cons (1, true, tt) nil) = cons (true, tt, 1) nil. reflexivity. Qed.

(* A split needs no hypothesis. *)
Definition identities := (fun (a : Type) (x : a) => x, fun (a : Type) (x : a) => x).
Goal snd (Split.forward identities) bool true = true. reflexivity. Qed.
Goal Split.backward (Split.forward identities) = identities. exact (Split.backward_forward _). Qed.
Goal Split.forward (Split.backward identities) = identities. exact (Split.forward_backward _). Qed.

(* Opaque types are one's own. *)
Definition element (p : nat * list bool) : unit * option bool := (tt, List.nth_error (snd p) (fst p)).
Goal Boxes.forward element (cons false (cons true nil)) 1 = Some true. reflexivity. Qed.

(* An instance is a function, and keeps its theorem about the rules. *)
Goal Apply.forward (fun a x => x) (fun b y => y) 3 = 3. reflexivity. Qed.
Goal Solved.forward (fun a _ => cons true nil) 0 = cons true nil. reflexivity. Qed.
Check Apply.Derivation.instance0.
