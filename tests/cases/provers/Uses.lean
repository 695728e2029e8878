import Curry
import Flip
import Rotate
import Split
import Boxes
import Apply
import Solved

-- An export declares nothing outside its namespace, and no helper within it.
def forward := 0
def Rotate.list_inverse := 0

-- Two exports compose, and so do their theorems.
def subtract (p : Nat × Nat) : Nat := p.1 - p.2
def subtractFrom := Flip.forward (Curry.forward subtract)
#guard subtractFrom 2 7 == 5
example : Curry.backward (Flip.backward subtractFrom) = subtract := by
  rw [subtractFrom, Flip.backward_forward, Curry.backward_forward]

-- A real triple fits.
#guard Rotate.forward [(1, true, "one")] == [(true, "one", 1)]

-- A split needs no hypothesis.
def identities := (fun (a : Type) (x : a) => x, fun (a : Type) (x : a) => x)
#guard (Split.forward identities).2 Bool true
example : Split.backward (Split.forward identities) = identities := Split.backward_forward _
example : Split.forward (Split.backward identities) = identities := Split.forward_backward _

-- Opaque types are one's own.
def element (p : Nat × List Bool) : Unit × Option Bool := ((), p.2[p.1]?)
#guard Boxes.forward element [false, true] 1 == some true

-- An instance is a function.
#guard Apply.forward (fun _ x => x) (fun _ y => y) 3 == 3
#guard Solved.forward (fun _ _ => [true]) 0 == [true]
