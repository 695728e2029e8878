open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.List
open import Agda.Builtin.Maybe
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma
open import Agda.Builtin.Unit

import Curry
import Flip
open import Rotate
import Split
import Boxes
import Apply
import Solved

-- Opening an export brings in no helper, so these names are free.
_×_ : Set → Set → Set
A × B = Σ A (λ _ → B)

list-map : Nat
list-map = 0

-- Two exports compose, and so do their theorems.
subtract : Nat × Nat → Nat
subtract (x , y) = x - y

subtract-from : Nat → Nat → Nat
subtract-from = Flip.forward (Curry.forward subtract)

_ : subtract-from 2 7 ≡ 5
_ = refl

_ : Curry.backward (Flip.backward subtract-from) ≡ subtract
_ = Curry.backward-forward subtract

-- A real triple fits.
_ : forward ((1 , true , tt) ∷ []) ≡ (true , tt , 1) ∷ []
_ = refl

-- A split needs no hypothesis.
identities : Σ ((a : Set) → a → a) (λ _ → (a : Set) → a → a)
identities = (λ _ x → x) , (λ _ x → x)

_ : snd (Split.forward identities) Bool true ≡ true
_ = refl

_ : Split.backward (Split.forward identities) ≡ identities
_ = Split.backward-forward identities

_ : Split.forward (Split.backward identities) ≡ identities
_ = Split.forward-backward identities

-- Opaque types are one's own.
first : Nat × List Bool → ⊤ × Maybe Bool
first (_ , []) = tt , nothing
first (_ , x ∷ _) = tt , just x

_ : Boxes.forward {box = List} first (true ∷ []) 1 ≡ just true
_ = refl

-- An instance is a function.
_ : Apply.forward (λ _ x → x) (λ _ y → y) 3 ≡ 3
_ = refl

_ : Solved.forward (λ _ _ → true ∷ []) 0 ≡ true ∷ []
_ = refl
