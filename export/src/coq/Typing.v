(* The typing rules of the pure systems, under the names that the kernel gives them. This follows
   Subtyping.v. A rule's side conditions are one boolean. *)

Inductive literal :=
| Int (n : Z) | Int32 (n : Z) | Int64 (n : Z) | Nativeint (n : Z)
| Float (spelling : string) | Char (code : nat) | Text (spelling : string).

Inductive form :=
| tVariable (x : string) | tAssumed (x : string) (n : nat) | tLiteral (l : literal)
| tFun | tFunction | tApply | tCase | tMatch | tLet | tIf
| tDefine (recursive : bool) (names : list string) | tAnnotate (written : ty)
| tTuple | tList | tConstruct (c : string)
| tRecord (fields : list string) | tUpdate (fields : list string) | tField (x : string)
| tProject (k : nat) | tInject (k n : nat) | tChoose | tSwitch | tFix | tListChoose
| tAny | tRange (low high : nat) | tAlias (x : string) | tOr
| tTypeFun (a : string) | tTypeApply (written : ty) | tLetType (a : string) (written : ty)
| tPack (hides whole : ty) | tUnpack (a : string)
| tStructure (fields : list string) | tSelect (x : string) | tTag (x : string) | tAdd | tEquals.

Inductive term := Term (f : form) (parts : list term).

(** * Contexts. A binding is a value's scheme, or the meaning of a named type variable. *)

Definition bindings := list (string * ty).
Inductive entry := TypeVariable | Binding (x : string) (t : ty).
Definition context := list entry.

Fixpoint fresh n (G : context) : context := match n with 0 => G | S n => TypeVariable :: fresh n G end.
Definition push (D : bindings) (G : context) : context := fold_right (fun '(x, t) G => Binding x t :: G) G D.
Strategy expand [fresh push].

Fixpoint depth (G : context) :=
  match G with [] => 0 | TypeVariable :: G => S (depth G) | _ :: G => depth G end.

Fixpoint search (G : context) x :=
  match G with
  | [] => None
  | Binding y t :: G => if String.eqb x y then Some t else search G x
  | _ :: G => search G x
  end.

Definition is_bound G x := if search G x then true else false.
Definition lookup G x := match search G x with Some t => t | None => Named x end.
Definition new_variables G n := map Var (seq (depth G) n).
Definition schemes G (D : bindings) : bindings := map (fun '(x, t) => (x, generalise (depth G) t)) D.
Definition names_once (D : bindings) := distinct String.eqb (map fst D).

Definition agree (test : ty -> ty -> bool) (D E : bindings) :=
  Nat.eqb (List.length D) (List.length E) && names_once D
  && forallb (fun '(x, t) => is_bound (push E []) x && test t (lookup (push E []) x)) D.

(** * Side conditions *)

Definition valid P G t := well_scoped P (depth G) 0 t.
Definition monotypes P G := forallb (fun t => valid P G t && is_monotype P t).
Definition nonempty {A} (l : list A) := match l with [] => false | _ => true end.
Definition among (systems : list system) P :=
  existsb (fun s => match s, system_of P with
    | Simple, Simple | Ml, Ml | Split, Split | RankN, RankN | F, F | FErased, FErased | Sub, Sub | SubI16, SubI16 => true
    | _, _ => false
    end) systems.

Definition specialises P G scheme args := starts_with All (List.length args) scheme && monotypes P G args.
Definition usable P G scheme args :=
  specialises P G scheme args && (higher_rank P || is_monotype P (instantiate scheme args)).
Definition assumed P n := generalise 0 (snd (nth n (assumptions P) ("", unit_))).

Definition meaning G holes :=
  on_leaves (fun _ t => match t with Named a => lookup G a | Hole n => nth n holes t | _ => t end) 0.
Definition annotates P G holes written :=
  Nat.eqb (levels written) 0 && monotypes P G holes && valid P G (meaning G holes written).

Definition type_of_literal l :=
  constant match l with
    | Int _ => 0 | Int32 _ => 1 | Int64 _ => 2 | Nativeint _ => 3 | Float _ => 4 | Char _ => 5 | Text _ => 6
    end.

Definition owner P t := match t with Node (Con d) _ => declared P d | _ => opaque [] end.
Definition member P t x := find (fun c => String.eqb x (called c)) (components (owner P t)).
Definition member_type P t hides x :=
  match member P t x with Some c => substitute (arguments_of t ++ hides) (contents c) | None => Named x end.

Definition constructs P G t hides x parts :=
  valid P G t && monotypes P G hides &&
  match kind_of (owner P t), member P t x with
  | Constructors, Some c =>
      Nat.eqb (hidden c) (List.length hides) &&
      match parts, arity c with
      | [], 0 | [_], 1 | [Term tAny _], _ | [Term tTuple _], S (S _) => true
      | _, _ => false
      end
  | _, _ => false
  end.

Definition has_fields P G t xs :=
  valid P G t && nonempty xs && distinct String.eqb xs
  && forallb (fun x => if member P t x then true else false) xs
  && match kind_of (owner P t) with Fields => true | _ => false end.

Definition other_fields_agree P t old xs :=
  forallb (fun c => existsb (String.eqb (called c)) xs
    || same P (member_type P t [] (called c)) (member_type P old [] (called c))) (components (owner P t)).

Definition with_arguments t args := match t with Node h _ => Node h args | _ => t end.
Definition has_label fields x := existsb (is_labelled x) fields.
Definition under_label fields x := match find (is_labelled x) fields with Some t => first_of t | None => Named x end.
Definition is_position k (types : list ty) := Nat.leb 1 k && Nat.leb k (List.length types).

(* Only an annotation gives a scheme to a pattern whose value is not yet known. *)
Definition guessed P p t := match p with Term (tAnnotate _) _ => true | _ => is_monotype P t end.

Fixpoint is_variable p :=
  match p with Term (tVariable _) _ => true | Term (tAnnotate _) [p] => is_variable p | _ => false end.

(* Di Cosmo's split: each component of a tuple may rename its variables on its own. *)
Fixpoint splits P G a b :=
  match a, b with
  | Node Product l, Node Product r => pairwise (splits P G) l r
  | _, _ => same P (generalise (depth G) a) (generalise (depth G) b)
  end.

Definition may_define P G n (recursive : bool) (names : list string) meanings ps ts D (O : list ty) :=
  nonempty ps && negb (nonempty O) && names_once D && (Nat.eqb n 0 || negb (among [F; Sub; SubI16] P))
  && Nat.eqb (List.length names) (List.length meanings) && monotypes P (fresh n G) meanings
  && (negb recursive || forallb is_variable ps && pairwise (guessed P) ps ts).

Definition alternate (ps es : list term) := flat_map (fun '(p, e) => [p; e]) (combine ps es).

Definition is_operand (compares : bool) t :=
  match t with Node (Bottom | Con 0 | Con 4) [] => true | Node (Con 8) [] => compares | _ => false end.

(** * Instances: the right is an instance of the left *)

Inductive instance P : context -> ty -> ty -> Prop :=
| ByInstSame G t : valid P G t = true -> instance P G t t
| ByInstArrow {G a b c d} :
    instance P G c a -> instance P G b d -> among [RankN] P = true -> instance P G (arrow a b) (arrow c d)
| ByInstLeft G scheme args {t} :
    instance P G (instantiate scheme args) t ->
    valid P G scheme && specialises P G scheme args = true -> instance P G scheme t
| ByInstRight G n scheme {t} :
    instance P (fresh n G) t (instantiate scheme (new_variables G n)) ->
    among [RankN] P && valid P G t && valid P G scheme && starts_with All n scheme = true -> instance P G t scheme.

(** * Patterns: the type matched, what is bound, and the hidden types that are opened *)

Inductive pattern P : context -> term -> ty -> bindings -> list ty -> Prop :=
| PatternSame {G p a b D O} : pattern P G p a D O -> related P equality a b -> valid P G b = true -> pattern P G p b D O
| ByPatAny G t : valid P G t = true -> pattern P G (Term tAny []) t [] []
| ByPatVariable G x t : valid P G t = true -> pattern P G (Term (tVariable x) []) t [(x, t)] []
| ByPatLiteral G l : pattern P G (Term (tLiteral l) []) (type_of_literal l) [] []
| ByPatRange G low high : pattern P G (Term (tRange low high) []) (constant 5) [] []
| ByPatTuple G ts {ps D O} :
    patterns P G ps ts D O -> monotypes P G ts = true -> pattern P G (Term tTuple ps) (Node Product ts) D O
| ByPatList G t n {ps D O} :
    patterns P G ps (repeat t n) D O -> monotypes P G [t] = true -> pattern P G (Term tList ps) (list_ t) D O
| ByPatConstruct G c t hides n {ps D O} :
    patterns P G ps (repeat (member_type P t hides c) n) D O -> constructs P G t hides c ps = true ->
    pattern P G (Term (tConstruct c) ps) t D (hides ++ O)
| ByPatRecord G xs t {ps D O} :
    patterns P G ps (map (member_type P t []) xs) D O -> has_fields P G t xs = true ->
    pattern P G (Term (tRecord xs) ps) t D O
| ByPatAlias G x t {p D O} : pattern P G p t D O -> pattern P G (Term (tAlias x) [p]) t ((x, t) :: D) O
| ByPatOr G t {p ps D O} :
    pattern P G p t D O -> alternatives P G ps t D O -> pattern P G (Term tOr (p :: ps)) t D O
| ByPatAnnotate G w holes {p D O} :
    pattern P G p (meaning G holes w) D O -> annotates P G holes w = true ->
    pattern P G (Term (tAnnotate w) [p]) (meaning G holes w) D O
| ByPatUnpack G a whole hides {p D O} :
    pattern P G p (opened whole hides) D O -> starts_with Ex 1 whole && valid P G whole && valid P G hides = true ->
    pattern P G (Term (tUnpack a) [p]) whole ((a, hides) :: D) (hides :: O)
| ByPatTag G x fields {p D O} :
    pattern P G p (under_label fields x) D O -> valid P G (Node Tagged fields) && has_label fields x = true ->
    pattern P G (Term (tTag x) [p]) (Node Tagged fields) D O

with patterns P : context -> list term -> list ty -> bindings -> list ty -> Prop :=
| NoPattern {G} : patterns P G [] [] [] []
| OnePattern {G p ps t ts D E O Q} :
    pattern P G p t D O -> patterns P G ps ts E Q -> patterns P G (p :: ps) (t :: ts) (D ++ E) (O ++ Q)

with alternatives P : context -> list term -> ty -> bindings -> list ty -> Prop :=
| NoAlternative {G t D O} : alternatives P G [] t D O
| OneAlternative {G p ps t D E O} :
    pattern P G p t E O -> agree (same P) E D = true -> alternatives P G ps t D O -> alternatives P G (p :: ps) t D O.

(* The context under parameters. The types that each opens are new variables. *)
Inductive under P : context -> list term -> list ty -> context -> Prop :=
| NoParameter G : under P G [] [] G
| OneParameter G n t {p ps ts D O inner} :
    pattern P (fresh n G) p t D O ->
    names_once D && valid P G t && guessed P p t && Nat.eqb (List.length O) n
      && forallb (fun v => existsb (ty_eqb v) O) (new_variables G n) = true ->
    under P (push D (fresh n G)) ps ts inner -> under P G (p :: ps) (t :: ts) inner.

(** * Expressions, cases and definitions *)

Inductive typing P : context -> term -> ty -> Prop :=
| TypingSame {G e a b} : typing P G e a -> related P equality a b -> valid P G b = true -> typing P G e b
| ByVariable G x args :
    is_bound G x && usable P G (lookup G x) args && negb (among [F] P && nonempty args) = true ->
    typing P G (Term (tVariable x) []) (instantiate (lookup G x) args)
| ByAssumed G x n args :
    String.eqb x (fst (nth n (assumptions P) ("", unit_))) && Nat.ltb n (List.length (assumptions P))
      && usable P G (assumed P n) args = true ->
    typing P G (Term (tAssumed x n) []) (instantiate (assumed P n) args)
| ByAnnotate G w holes {e} :
    typing P G e (meaning G holes w) -> annotates P G holes w = true ->
    typing P G (Term (tAnnotate w) [e]) (meaning G holes w)
| ByLet G {d n inner e t} :
    defines P G d n inner -> typing P inner e t -> Nat.eqb n 0 || negb (among [Simple] P) = true ->
    typing P G (Term tLet [d; e]) t
| ByGeneralise G n {e t} :
    typing P (fresh n G) e t -> among [RankN; FErased] P = true -> typing P G e (generalise (depth G) t)
| ByIntroduce G n scheme {e} :
    typing P (fresh n G) e (instantiate scheme (new_variables G n)) ->
    among [RankN; FErased] P && valid P G scheme && starts_with All n scheme = true -> typing P G e scheme
| BySubsume G {e a b} :
    typing P G e a -> instance P G a b -> among [RankN; FErased] P = true -> typing P G e b
| ByFun G {ps ts inner e t} :
    under P G ps ts inner -> typing P inner e t -> nonempty ps && valid P G t = true ->
    typing P G (Term tFun (ps ++ [e])) (arrows ts t)
| ByFunction G a b {cs} : cases P G cs a b -> nonempty cs = true -> typing P G (Term tFunction cs) (arrow a b)
| ByApply G ts t {f es} :
    typing P G f (arrows ts t) -> typings P G es ts -> nonempty es = true -> typing P G (Term tApply (f :: es)) t
| ByMatch G args t {e a cs} :
    typing P G e a -> cases P G cs (instantiate a args) t -> nonempty cs && specialises P G a args = true ->
    typing P G (Term tMatch (e :: cs)) t
| ByLiteral G l : typing P G (Term (tLiteral l) []) (type_of_literal l)
| ByTuple G ts {es} : typings P G es ts -> monotypes P G ts = true -> typing P G (Term tTuple es) (Node Product ts)
| ByList G t n {es} :
    typings P G es (repeat t n) -> monotypes P G [t] = true -> typing P G (Term tList es) (list_ t)
| ByConstruct G c t hides n {es} :
    typings P G es (repeat (member_type P t hides c) n) ->
    constructs P G t hides c es && negb (private (owner P t)) = true -> typing P G (Term (tConstruct c) es) t
| ByRecord G xs t {es} :
    typings P G es (map (member_type P t []) xs) ->
    has_fields P G t xs && Nat.eqb (List.length xs) (List.length (components (owner P t))) && negb (private (owner P t)) = true ->
    typing P G (Term (tRecord xs) es) t
| ByUpdate G xs t old {e es} :
    typing P G e (with_arguments t old) -> typings P G es (map (member_type P t []) xs) ->
    has_fields P G t xs && other_fields_agree P t (with_arguments t old) xs && negb (private (owner P t)) = true ->
    typing P G (Term (tUpdate xs) (e :: es)) t
| ByField G x t {e} :
    typing P G e t -> has_fields P G t [x] = true -> typing P G (Term (tField x) [e]) (member_type P t [] x)
| ByIf G t n {c es} :
    typing P G c bool_ -> typings P G es (repeat t n) -> Nat.eqb n 2 || Nat.eqb n 1 && same P t unit_ = true ->
    typing P G (Term tIf (c :: es)) t
| ByProject G k ts {e} :
    typing P G e (Node Product ts) -> is_position k ts = true -> typing P G (Term (tProject k) [e]) (part (k - 1) ts)
| ByInject G k n ts {e} :
    typing P G e (part (k - 1) ts) -> is_position k ts && Nat.eqb n (List.length ts) && monotypes P G ts = true ->
    typing P G (Term (tInject k n) [e]) (Node Sum ts)
| ByChoose G ts t {fs} :
    typings P G fs (map (fun a => arrow a t) ts) -> monotypes P G ts && valid P G t = true ->
    typing P G (Term tChoose fs) (arrow (Node Sum ts) t)
| BySwitch G t n {e es} :
    typing P G e int_ -> typings P G es (repeat t n) -> valid P G t = true -> typing P G (Term tSwitch (e :: es)) t
| ByFix G t : monotypes P G [t] = true -> typing P G (Term tFix []) (arrow (arrow t t) t)
| ByListChoose G a t :
    monotypes P G [a; t] = true -> typing P G (Term tListChoose []) (arrows [t; arrows [a; list_ a] t; list_ a] t)
| ByTypeFun G a {e t} :
    typing P (push [(a, Var (depth G))] (fresh 1 G)) e t -> among [F] P = true ->
    typing P G (Term (tTypeFun a) [e]) (quantify (depth G) t)
| ByTypeApply G w holes {e t} :
    typing P G e t -> among [F] P && starts_with All 1 t && annotates P G holes w = true ->
    typing P G (Term (tTypeApply w) [e]) (opened t (meaning G holes w))
| ByLetType G a w holes {e t} :
    typing P (push [(a, meaning G holes w)] G) e t -> among [F] P && annotates P G holes w = true ->
    typing P G (Term (tLetType a w) [e]) t
| ByPack G hides whole holes {e} :
    typing P G e (opened (meaning G holes whole) (meaning G holes hides)) ->
    annotates P G holes hides && annotates P G holes whole && starts_with Ex 1 (meaning G holes whole) = true ->
    typing P G (Term (tPack hides whole) [e]) (meaning G holes whole)
| ByCoerce G r a b {e} :
    typing P G e a -> related P r a b -> has_subtyping P && negb (permutes r) && valid P G b = true -> typing P G e b
| ByStructure G xs fields {es} :
    typings P G es (map (under_label fields) xs) ->
    valid P G (Node Struct fields) && distinct String.eqb xs && forallb (has_label fields) xs
      && Nat.eqb (List.length xs) (List.length fields) = true ->
    typing P G (Term (tStructure xs) es) (Node Struct fields)
| BySelect G x fields {e} :
    typing P G e (Node Struct fields) -> has_label fields x = true ->
    typing P G (Term (tSelect x) [e]) (under_label fields x)
| ByTag G x {e t} :
    typing P G e t -> has_subtyping P = true -> typing P G (Term (tTag x) [e]) (Node Tagged [Node (Field x) [t]])
| ByAdd G t : has_subtyping P && is_operand false t = true -> typing P G (Term tAdd []) (arrows [t; t] t)
| ByEquals G t : has_subtyping P && is_operand true t = true -> typing P G (Term tEquals []) (arrows [t; t] bool_)
| ByNonsense G e : among [SubI16] P = true -> typing P G e (Node Top [])

with typings P : context -> list term -> list ty -> Prop :=
| NoTyping {G} : typings P G [] []
| OneTyping {G e es t ts} : typing P G e t -> typings P G es ts -> typings P G (e :: es) (t :: ts)

with case P : context -> term -> ty -> ty -> Prop :=
| CaseSame {G c a b a' b'} :
    case P G c a b -> related P equality a a' -> related P equality b b' -> valid P G a' && valid P G b' = true ->
    case P G c a' b'
| ByCase G n {p a inner guards e b} :
    under P G [p] [a] inner -> typings P inner guards (repeat bool_ n) -> typing P inner e b ->
    Nat.leb n 1 && valid P G b = true -> case P G (Term tCase (p :: guards ++ [e])) a b

with cases P : context -> list term -> ty -> ty -> Prop :=
| NoCase {G a b} : cases P G [] a b
| OneCase {G c cs a b} : case P G c a b -> cases P G cs a b -> cases P G (c :: cs) a b

(* A definition, how many variables it generalises, and the context after it. *)
with defines P : context -> term -> nat -> context -> Prop :=
| ByDefine G recursive names n meanings ts {ps es D O} :
    patterns P (push (combine names meanings) (fresh n G)) ps ts D O ->
    typings P (push (if recursive : bool then D else []) (push (combine names meanings) (fresh n G))) es ts ->
    may_define P G n recursive names meanings ps ts D O = true ->
    defines P G (Term (tDefine recursive names) (alternate ps es)) n (push (schemes G D) G)
| BySplitDefine G recursive names n meanings ts E {ps es D O} :
    patterns P (push (combine names meanings) (fresh n G)) ps ts D O ->
    typings P (push (if recursive : bool then D else []) (push (combine names meanings) (fresh n G))) es ts ->
    among [Split] P && may_define P G n recursive names meanings ps ts D O && agree (splits P G) D E = true ->
    defines P G (Term (tDefine recursive names) (alternate ps es)) n (push (schemes G E) G).

Inductive items P : context -> list term -> context -> Prop :=
| NoItem G : items P G [] G
| OneItem {G d n next ds last} : defines P G d n next -> items P next ds last -> items P G (d :: ds) last.

(** * What a certificate claims *)

Definition well_typed P definitions := exists G, items P [] definitions G.

(* After the definitions, [x] has type [t] for all values of its variables. *)
Definition has_type P definitions x t := exists G n, items P [] definitions G /\ typing P (fresh n G) x t.

(** * For derivations that unfold recursive types *)

Definition typed_as {P G e a b} (H : typing P G e a) (E : same P a b && valid P G b = true) : typing P G e b :=
  let (E, V) := andb_prop _ _ E in TypingSame P H (same_related E) V.

Definition matched_as {P G p a b D O} (H : pattern P G p a D O) (E : same P a b && valid P G b = true)
  : pattern P G p b D O :=
  let (E, V) := andb_prop _ _ E in PatternSame P H (same_related E) V.

Definition case_as {P G c a b a' b'} (H : case P G c a b)
  (E : same P a a' && same P b b' && (valid P G a' && valid P G b') = true) : case P G c a' b' :=
  let (E, V) := andb_prop _ _ E in
  let (A, B) := andb_prop _ _ E in CaseSame P H (same_related A) (same_related B) V.

(* Each of these takes its types from where it stands, before it looks at its arguments. *)
Arguments typed_as {P G e a b} & H E.
Arguments matched_as {P G p a b D O} & H E.
Arguments case_as {P G c a b a' b'} & H E.
Arguments OneTyping P {G e es t ts} & _ _.
Arguments OnePattern P {G p ps t ts D E O Q} & _ _.
Arguments OneAlternative P {G p ps t D E O} & _ _ _.
Arguments OneCase P {G c cs a b} & _ _.
