(* Subtyping and equality of recursive types. This follows Types.v. *)

Record relation := Relation { equal : bool; permutes : bool }.
Definition equality := Relation true false.

Inductive demand := Impossible | Pairs (needed : list (ty * ty)) | Injection (lefts rights : list ty).

Definition same_label fields field :=
  match label_of field with Some x => find (is_labelled x) fields | None => None end.

(* For each of [wanted], the field of its label among [offered]. *)
Definition by_labels offered wanted (pair : ty -> ty -> ty * ty) :=
  fold_right (fun field rest =>
    match same_label offered field, rest with
    | Some found, Pairs needed => Pairs (pair found field :: needed)
    | _, _ => Impossible
    end) (Pairs []) wanted.

Definition by_parts P r h lefts rights :=
  let '(permuted, drops) :=
    match h with Product => (permutes r, true) | Tuple p d => (p, d) | _ => (false, false) end in
  let at_position '(n, (a, b)) :=
    let (p, m) := variance_of P h n in (if p then [(a, b)] else []) ++ (if m then [(b, a)] else []) in
  let (m, n) := (List.length lefts, List.length rights) in
  if negb (Nat.eqb m n || Nat.ltb n m && drops && negb (equal r)) then Impossible
  else if permuted then Injection lefts rights
  else if equal r then Pairs (combine lefts rights)
  else Pairs (flat_map at_position (combine (seq 0 n) (combine lefts rights))).

Definition is_below P m n :=
  existsb (fun '(below, above) => Nat.eqb m below && Nat.eqb n above) ((0, 4) :: order P).

(* What it takes for two types to be related. *)
Definition demanded P r a b :=
  match equal r, unfolded P a, unfolded P b with
  | false, Node Bottom _, _ | false, _, Node Top _ => Pairs []
  | false, Node Struct lefts, Node Struct rights => by_labels lefts rights (fun l r => (l, r))
  | false, Node Tagged lefts, Node Tagged rights => by_labels rights lefts (fun r l => (l, r))
  | is_equality, Node g lefts, Node h rights =>
      if match g, h with Con m, Con n => negb is_equality && is_below P m n | _, _ => false end then Pairs []
      else if head_eqb g h then by_parts P r g lefts rights
      else Impossible
  | _, _, _ => Impossible
  end.

Definition part n types := nth n types unit_.
Definition identical P a b := ty_eqb (unfolded P a) (unfolded P b).

CoInductive related P r (a b : ty) : Prop :=
| Identical : identical P a b = true -> related P r a b
| ByPairs needed :
    demanded P r a b = Pairs needed ->
    (forall x y, In (x, y) needed -> related P r x y) ->
    related P r a b
| ByInjection lefts rights (server : nat -> nat) :
    demanded P r a b = Injection lefts rights ->
    (forall j, j < List.length rights -> server j < List.length lefts) ->
    (forall i j, i < List.length rights -> j < List.length rights -> server i = server j -> i = j) ->
    (forall j, j < List.length rights -> related P r (part (server j) lefts) (part j rights)) ->
    related P r a b.

(** * A finite simulation proves that types are related *)

(* Two types, and the positions that the kernel's comparison gives. *)
Definition comparison := (ty * ty * list nat)%type.

Definition listed (all : list comparison) a b :=
  existsb (fun '(x, y, _) => ty_eqb a x && ty_eqb b y) all.

Lemma listed_in all a b : listed all a b = true -> exists positions, In (a, b, positions) all.
Proof.
  intro H. apply existsb_exists in H as [[[x y] positions] [Hin H]].
  apply andb_prop in H as [Ha Hb]. apply ty_eqb_eq in Ha, Hb. subst. exists positions. exact Hin.
Qed.

Definition are_positions bound positions :=
  distinct Nat.eqb positions && forallb (fun n => Nat.ltb n bound) positions.

Lemma are_positions_spec bound l :
  are_positions bound l = true -> NoDup l /\ forall n, In n l -> n < bound.
Proof.
  intro H. apply andb_prop in H as [Hd Hb]. split.
  - clear Hb. induction l as [| a l IH]; constructor; apply andb_prop in Hd as [Ha Hd].
    + intro Hin. apply negb_true_iff, not_true_iff_false in Ha. apply Ha, existsb_exists.
      exists a. split; [exact Hin | apply Nat.eqb_refl].
    + apply IH, Hd.
  - intros n Hn. apply Nat.ltb_lt. exact (proj1 (forallb_forall _ _) Hb n Hn).
Qed.

Definition holds P r all '((a, b, servers) : comparison) :=
  identical P a b ||
  match demanded P r a b with
  | Impossible => false
  | Pairs needed => forallb (fun '(x, y) => listed all x y) needed
  | Injection lefts rights =>
      are_positions (List.length lefts) servers && Nat.eqb (List.length rights) (List.length servers)
      && forallb (fun j => listed all (part (nth j servers 0) lefts) (part j rights)) (seq 0 (List.length rights))
  end.

Definition is_simulation P r all := forallb (holds P r all) all.

Theorem simulated {P r all} :
  is_simulation P r all = true -> forall a b, listed all a b = true -> related P r a b.
Proof.
  intro Hall. cofix CH. intros a b H. apply listed_in in H as [servers H].
  apply (proj1 (forallb_forall _ _) Hall), orb_prop in H as [H | H]. { apply Identical, H. }
  destruct (demanded P r a b) as [| needed | lefts rights] eqn:Hd. { discriminate. }
  - apply (ByPairs P r a b needed Hd). intros x y Hin.
    apply CH. exact (proj1 (forallb_forall _ _) H (x, y) Hin).
  - apply andb_prop in H as [H Hparts]. apply andb_prop in H as [H Hlength].
    apply are_positions_spec in H as [Hnodup Hbound]. apply Nat.eqb_eq in Hlength.
    apply (ByInjection P r a b lefts rights (fun j => nth j servers 0) Hd).
    + intros j Hj. apply Hbound, nth_In. rewrite <- Hlength. exact Hj.
    + rewrite Hlength. apply NoDup_nth, Hnodup.
    + intros j Hj. apply CH, (proj1 (forallb_forall _ _) Hparts j), in_seq. split; [apply Nat.le_0_l | exact Hj].
Qed.

(* The pairs that an equality needs, as far as the fuel goes. *)
Fixpoint explore P fuel (seen : list comparison) pending :=
  match fuel, pending with
  | S fuel, (a, b) :: rest =>
      if listed seen a b then explore P fuel seen rest
      else explore P fuel ((a, b, []) :: seen)
        (match identical P a b, demanded P equality a b with false, Pairs needed => needed | _, _ => [] end ++ rest)
  | _, _ => seen
  end.

Definition same_within fuel P a b :=
  let all := explore P fuel [] [(a, b)] in is_simulation P equality all && listed all a b.

Lemma same_within_related fuel P a b : same_within fuel P a b = true -> related P equality a b.
Proof. intro H. apply andb_prop in H as [Hall H]. exact (simulated Hall a b H). Qed.

Definition same := same_within 4000.
Definition same_related {P a b} : same P a b = true -> related P equality a b := same_within_related 4000 P a b.

(** * A refutation, in which each pair rests on those after it, proves that they are not *)

Definition fails P r earlier '((a, b, wanted) : comparison) :=
  negb (identical P a b) &&
  match demanded P r a b with
  | Impossible => true
  | Pairs needed => existsb (fun '(x, y) => listed earlier x y) needed
  | Injection lefts rights =>
      let may_serve i := existsb (fun j => negb (listed earlier (part i lefts) (part j rights))) wanted in
      are_positions (List.length rights) wanted
      && Nat.ltb (List.length (filter may_serve (seq 0 (List.length lefts)))) (List.length wanted)
  end.

Fixpoint is_refutation P r all :=
  match all with [] => true | last :: earlier => fails P r earlier last && is_refutation P r earlier end.

Lemma injective_image (f : nat -> nat) l :
  NoDup l -> (forall i j, In i l -> In j l -> f i = f j -> i = j) -> NoDup (map f l).
Proof.
  induction 1 as [| a l Ha _ IH]; intro Hf; constructor.
  - intro H. apply in_map_iff in H as [b [Hb Hin]]. apply Ha.
    rewrite <- (Hf b a (or_intror Hin) (or_introl eq_refl) Hb). exact Hin.
  - apply IH. intros i j Hi Hj. apply Hf; right; assumption.
Qed.

Theorem refuted {P r all} :
  is_refutation P r all = true -> forall a b, listed all a b = true -> ~ related P r a b.
Proof.
  induction all as [| [[x y] wanted] earlier IH]; intros Hall a b H. { discriminate. }
  apply andb_prop in Hall as [Hfails Hall]. specialize (IH Hall).
  apply orb_prop in H as [H | H]; [| exact (IH a b H)].
  apply andb_prop in H as [Ha Hb]. apply ty_eqb_eq in Ha, Hb. subst x y.
  apply andb_prop in Hfails as [Hdiffer H].
  intros [Hsame | needed Hd Hneeded | lefts rights server Hd Hbound Hinjective Hparts].
  - rewrite Hsame in Hdiffer. discriminate.
  - rewrite Hd in H. apply existsb_exists in H as [[x y] [Hin H]]. exact (IH x y H (Hneeded x y Hin)).
  - rewrite Hd in H. apply andb_prop in H as [H Hfewer]. apply are_positions_spec in H as [Hnodup Hwanted].
    apply Nat.ltb_lt, Nat.lt_nge in Hfewer. apply Hfewer. rewrite <- (map_length server wanted).
    apply NoDup_incl_length.
    + apply injective_image; [exact Hnodup |]. intros i j Hi Hj. apply Hinjective; apply Hwanted; assumption.
    + intros i Hi. apply in_map_iff in Hi as [j [<- Hj]]. apply filter_In. split.
      * apply in_seq. split; [apply Nat.le_0_l | apply Hbound, Hwanted, Hj].
      * apply existsb_exists. exists j. split; [exact Hj |]. apply negb_true_iff, not_true_iff_false.
        intro H. exact (IH _ _ H (Hparts j (Hwanted j Hj))).
Qed.
