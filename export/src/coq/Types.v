(* Types and programs, as typecert's kernel has them. Abbreviations are already expanded. *)

From Coq Require Import Arith Bool List String ZArith.
Import ListNotations.
Open Scope string_scope.
Open Scope list_scope.

Inductive system := Simple | Ml | Split | RankN | F | FErased | Sub | SubI16.

Inductive head :=
| Arrow | Product | Sum | Con (declared : nat) | All | Ex
| Top | Bottom | Struct | Tagged | Field (label : string) | Tuple (permutes drops : bool).

(* Free variables are levels and bound ones are indices. Only annotations have names and holes. *)
Inductive ty :=
| Var (level : nat) | Bound (index : nat) | Named (name : string) | Hole (position : nat)
| Node (h : head) (args : list ty).

Record variance := Variance { positive : bool; negative : bool }.

(* A constructor or a field. The variables of its contents are the parameters, then those it hides. *)
Record component := Component { called : string; arity : nat; hidden : nat; contents : ty }.

Inductive kind := Abstract | Constructors | Fields | Equation (body : ty).

Record declaration :=
  Declaration { variances : list variance; kind_of : kind; private : bool; components : list component }.

(* The assumptions and the order of atoms are taken on trust. *)
Record program := Program {
  system_of : system;
  declarations : list declaration;
  assumptions : list (string * ty);
  order : list (nat * nat) }.

Definition unit_ := Node Product [].
Definition constant d := Node (Con d) [].
Definition int_ := constant 0.
Definition float_ := constant 4.
Definition bool_ := constant 8.
Definition list_ t := Node (Con 10) [t].
Definition arrow a b := Node Arrow [a; b].
Definition arrows parameters result := fold_right arrow result parameters.

Definition covariant := Variance true false.
Definition opaque parameters := Declaration parameters Abstract false [].
Definition bare name := Component name 0 0 unit_.

Definition builtins :=
  repeat (opaque []) 8 ++
  [Declaration [] Constructors false [bare "false"; bare "true"];
   opaque [];
   Declaration [covariant] Constructors false
     [bare "[]"; Component "::" 2 0 (Node Product [Var 0; list_ (Var 0)])];
   Declaration [covariant] Constructors false [bare "None"; Component "Some" 1 0 (Var 0)];
   opaque [Variance true true];
   opaque [covariant]].

Definition declared P d := nth d (builtins ++ declarations P) (opaque []).

(** * Equality *)

Definition head_eqb a b :=
  match a, b with
  | Arrow, Arrow | Product, Product | Sum, Sum | All, All | Ex, Ex
  | Top, Top | Bottom, Bottom | Struct, Struct | Tagged, Tagged => true
  | Con m, Con n => Nat.eqb m n
  | Field x, Field y => String.eqb x y
  | Tuple p d, Tuple q e => Bool.eqb p q && Bool.eqb d e
  | _, _ => false
  end.

Definition pairwise {A B} (test : A -> B -> bool) :=
  fix go l r := match l, r with [], [] => true | a :: l, b :: r => test a b && go l r | _, _ => false end.

Fixpoint ty_eqb a b :=
  match a, b with
  | Var m, Var n | Bound m, Bound n | Hole m, Hole n => Nat.eqb m n
  | Named x, Named y => String.eqb x y
  | Node g l, Node h r => head_eqb g h && pairwise ty_eqb l r
  | _, _ => false
  end.

Lemma head_eqb_eq a b : head_eqb a b = true -> a = b.
Proof.
  destruct a, b; simpl; intro H; try discriminate; try reflexivity.
  - f_equal. apply Nat.eqb_eq, H.
  - f_equal. apply String.eqb_eq, H.
  - apply andb_prop in H as [H1 H2]. f_equal; apply eqb_prop; assumption.
Qed.

Lemma ty_eqb_eq : forall a b, ty_eqb a b = true -> a = b.
Proof.
  fix IH 1. intros [m | m | x | m | g l] [n | n | y | n | h r]; simpl; intro H; try discriminate.
  1, 2, 4: f_equal; apply Nat.eqb_eq, H.
  - f_equal. apply String.eqb_eq, H.
  - apply andb_prop in H as [Hh H]. f_equal. { apply head_eqb_eq, Hh. }
    revert r H. induction l as [| a l IHl]; intros [| b r] H; try discriminate. { reflexivity. }
    apply andb_prop in H as [Ha H]. f_equal. { apply IH, Ha. } apply IHl, H.
Qed.

Fixpoint distinct {A} (eqb : A -> A -> bool) l :=
  match l with [] => true | a :: rest => negb (existsb (eqb a) rest) && distinct eqb rest end.

(** * Substitution. What is put in never has a loose index. *)

Definition is_binder h := match h with All | Ex => true | _ => false end.

Fixpoint on_leaves (change : nat -> ty -> ty) binders t :=
  match t with
  | Node h args => Node h (map (on_leaves change (if is_binder h then S binders else binders)) args)
  | leaf => change binders leaf
  end.

Fixpoint has (test : ty -> bool) t :=
  test t || match t with Node _ args => existsb (has test) args | _ => false end.

Fixpoint levels t :=
  match t with Var n => S n | Node _ args => fold_right max 0 (map levels args) | _ => 0 end.

Definition substitute args := on_leaves (fun _ t => match t with Var n => nth n args t | _ => t end) 0.

(* The bindings of a substitution apply one after another. *)
Definition solve (solution : list (nat * ty)) t :=
  fold_left (fun t '(level, u) => on_leaves (fun _ t => if ty_eqb t (Var level) then u else t) 0 t) solution t.

Definition arguments_of t := match t with Node _ args => args | _ => [] end.
Definition first_of t := hd unit_ (arguments_of t).

Definition opened t u := on_leaves (fun k t => if ty_eqb t (Bound k) then u else t) 0 (first_of t).
Definition instantiate scheme args := fold_left opened args scheme.

Fixpoint starts_with h count t :=
  match count, t with
  | 0, _ => true
  | S count, Node g [body] => head_eqb g h && starts_with h count body
  | _, _ => false
  end.

Definition quantify level t :=
  Node All [on_leaves (fun k t => if ty_eqb t (Var level) then Bound k else t) 0 t].

(* Quantifies the variables that a context of this depth lacks, the lowest outermost. *)
Definition generalise depth t :=
  fold_right quantify t (filter (fun n => has (ty_eqb (Var n)) t) (seq depth (levels t - depth))).

Definition unfolded P t :=
  match t with
  | Node (Con d) args => match kind_of (declared P d) with Equation body => substitute args body | _ => t end
  | _ => t
  end.

Definition arguments P t := arguments_of (unfolded P t).

(** * What each system allows *)

Definition impredicative P := match system_of P with F | FErased => true | _ => false end.
Definition higher_rank P := match system_of P with RankN | F | FErased => true | _ => false end.
Definition has_subtyping P := match system_of P with Sub | SubI16 => true | _ => false end.

Definition is_quantified := has (fun t => match t with Node h _ => is_binder h | _ => false end).
Definition is_monotype P t := impredicative P || negb (is_quantified t).

Definition label_of t := match t with Node (Field x) _ => Some x | _ => None end.
Definition is_labelled x t := match label_of t with Some y => String.eqb x y | None => false end.

Definition takes P h args :=
  match h with
  | Arrow => Nat.eqb (List.length args) 2
  | Product | Sum => true
  | Con d => Nat.ltb d (14 + List.length (declarations P)) && Nat.eqb (List.length args) (List.length (variances (declared P d)))
  | All => higher_rank P && Nat.eqb (List.length args) 1
  | Ex => match system_of P, args with F, [_] => true | _, _ => false end
  | Top | Bottom => has_subtyping P && Nat.eqb (List.length args) 0
  | Field _ => has_subtyping P && Nat.eqb (List.length args) 1
  | Tuple _ _ => has_subtyping P
  | Struct | Tagged =>
      has_subtyping P && forallb (fun t => if label_of t then true else false) args
      && distinct (fun a b => match label_of a with Some x => is_labelled x b | None => true end) args
  end.

(* A type of the system, under so many variables and so many binders. *)
Fixpoint well_scoped P depth binders t :=
  match t with
  | Var n => Nat.ltb n depth
  | Bound n => Nat.ltb n binders
  | Named _ | Hole _ => false
  | Node h args =>
      takes P h args
      && forallb (well_scoped P depth (if is_binder h then S binders else binders)) args
      && match h with All | Arrow => true | _ => forallb (is_monotype P) args end
  end.

Definition variance_of P h n :=
  match h, n with
  | Arrow, 0 => Variance false true
  | Con d, _ => nth n (variances (declared P d)) covariant
  | _, _ => covariant
  end.

(* Each parameter occurs only where its variance allows, given the polarities of the place. *)
Fixpoint respects P marks (plus minus : bool) t :=
  match t with
  | Var n => let mark := nth n marks (Variance true true) in implb plus (positive mark) && implb minus (negative mark)
  | Node h args =>
      (fix each n args :=
         match args with
         | [] => true
         | a :: rest =>
             let (p, m) := variance_of P h n in
             respects P marks (plus && p || minus && m) (plus && m || minus && p) a && each (S n) rest
         end) 0 args
  | _ => true
  end.

Definition is_contractive P t :=
  match t with
  | Node (Con d) _ => match kind_of (declared P d) with Equation _ => false | _ => true end
  | Node h _ => negb (is_binder h)
  | _ => false
  end.

Definition is_declaration P d :=
  let fits more t := well_scoped P (List.length (variances d) + more) 0 t && respects P (variances d) true false t in
  distinct String.eqb (map called (components d))
  && forallb (fun c => fits (hidden c) (contents c)) (components d)
  && match kind_of d, system_of P with
     | Equation body, _ => fits 0 body && is_contractive P body
     | Constructors, RankN => true
     | _, _ => forallb (fun c => Nat.eqb (hidden c) 0) (components d)
     end.

Definition well_formed P :=
  forallb (is_declaration P) (declarations P)
  && forallb (fun '(_, t) => well_scoped P (levels t) 0 t) (assumptions P).
