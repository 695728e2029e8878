(* Two inverse functions, from a certificate that typecert's kernel has accepted.
   Whatever a theorem needs is among its own hypotheses. *)

(* Primitive projections give pairs their eta law by conversion. *)
Set Primitive Projections.
Record both (A B : Type) : Type := pair { fst : A; snd : B }.
Arguments pair {A B} & _ _.
Arguments fst {A B} _.
Arguments snd {A B} _.

Definition Extensionality := forall (A : Type) (B : A -> Type) (f g : forall a, B a),
  (forall a, f a = g a) -> f = g.

Lemma trans (A : Type) (a b c : A) : a = b -> b = c -> a = c.
Proof. intros [] []. reflexivity. Qed.

Lemma cong (A B : Type) (f : A -> B) (a b : A) : a = b -> f a = f b.
Proof. intros []. reflexivity. Qed.

Lemma pairEta (A B : Type) (p q : both A B) : fst p = fst q -> snd p = snd q -> p = q.
Proof. intros F S. change (pair (fst p) (snd p) = q). rewrite F, S. reflexivity. Qed.

Lemma unitEta (a b : unit) : a = b.
Proof. destruct a, b. reflexivity. Qed.

Fixpoint listMap (A B : Type) (f : A -> B) (l : list A) : list B :=
  match l with nil => nil | cons a r => cons (f a) (listMap A B f r) end.

Lemma listFuse (A B C : Type) (f : A -> B) (g : B -> C) (l : list A) :
  listMap B C g (listMap A B f l) = listMap A C (fun a => g (f a)) l.
Proof. induction l as [|a r R]; simpl; [|rewrite R]; reflexivity. Qed.

Lemma listSame (A : Type) (f : A -> A) (l : list A) : (forall a, f a = a) -> listMap A A f l = l.
Proof. intro F. induction l as [|a r R]; simpl; [|rewrite F, R]; reflexivity. Qed.

Definition optionMap (A B : Type) (f : A -> B) (o : option A) : option B :=
  match o with None => None | Some a => Some (f a) end.

Lemma optionFuse (A B C : Type) (f : A -> B) (g : B -> C) (o : option A) :
  optionMap B C g (optionMap A B f o) = optionMap A C (fun a => g (f a)) o.
Proof. destruct o; reflexivity. Qed.

Lemma optionSame (A : Type) (f : A -> A) (o : option A) : (forall a, f a = a) -> optionMap A A f o = o.
Proof. intro F. destruct o; simpl; [rewrite F|]; reflexivity. Qed.
