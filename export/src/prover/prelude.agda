{-# OPTIONS --safe #-}
-- Two inverse functions, from a certificate that typecert's kernel has accepted.
-- Whatever a theorem needs is among its own hypotheses.
module MODULE where

open import Agda.Primitive

infix 4 _≡_
data _≡_ {i} {A : Set i} (a : A) : A → Set i where
  refl : a ≡ a

record ⊤ : Set where
  constructor tt

record both {i j} (A : Set i) (B : Set j) : Set (i ⊔ j) where
  constructor pair
  field
    fst : A
    snd : B
open both public

data list {i} (A : Set i) : Set i where
  nil : list A
  cons : A → list A → list A

data option {i} (A : Set i) : Set i where
  none : option A
  some : A → option A

Extensionality : Setω
Extensionality = ∀ {i j} (A : Set i) (B : A → Set j) (f g : (a : A) → B a) → (∀ a → f a ≡ g a) → f ≡ g

trans : ∀ {i} (A : Set i) (a b c : A) → a ≡ b → b ≡ c → a ≡ c
trans _ _ _ _ refl p = p

cong : ∀ {i j} (A : Set i) (B : Set j) (f : A → B) (a b : A) → a ≡ b → f a ≡ f b
cong _ _ _ _ _ refl = refl

pairEta : ∀ {i j} (A : Set i) (B : Set j) (p q : both A B) → fst p ≡ fst q → snd p ≡ snd q → p ≡ q
pairEta _ _ (pair _ _) (pair _ _) refl refl = refl

listMap : ∀ {i j} (A : Set i) (B : Set j) → (A → B) → list A → list B
listMap A B f nil = nil
listMap A B f (cons a r) = cons (f a) (listMap A B f r)

listFuse : ∀ {i j k} (A : Set i) (B : Set j) (C : Set k) (f : A → B) (g : B → C) (l : list A) →
  listMap B C g (listMap A B f l) ≡ listMap A C (λ a → g (f a)) l
listFuse A B C f g nil = refl
listFuse A B C f g (cons a r) = cong _ _ (cons (g (f a))) _ _ (listFuse A B C f g r)

listSame : ∀ {i} (A : Set i) (f : A → A) (l : list A) → (∀ a → f a ≡ a) → listMap A A f l ≡ l
listSame A f nil p = refl
listSame A f (cons a r) p =
  trans _ _ _ _ (cong _ _ (λ b → cons b _) _ _ (p a)) (cong _ _ (cons a) _ _ (listSame A f r p))

optionMap : ∀ {i j} (A : Set i) (B : Set j) → (A → B) → option A → option B
optionMap A B f none = none
optionMap A B f (some a) = some (f a)

optionFuse : ∀ {i j k} (A : Set i) (B : Set j) (C : Set k) (f : A → B) (g : B → C) (o : option A) →
  optionMap B C g (optionMap A B f o) ≡ optionMap A C (λ a → g (f a)) o
optionFuse A B C f g none = refl
optionFuse A B C f g (some a) = refl

optionSame : ∀ {i} (A : Set i) (f : A → A) (o : option A) → (∀ a → f a ≡ a) → optionMap A A f o ≡ o
optionSame A f none p = refl
optionSame A f (some a) p = cong _ _ some _ _ (p a)
