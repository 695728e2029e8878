# The exports that each prover's `Uses` imports. The test fills in PROVER and EXTENSION.
typecert iso "'a * 'b -> 'c" "'a -> 'b -> 'c" -o - | typecert export - --to PROVER -o Curry.EXTENSION
typecert iso "'a -> 'b -> 'c" "'b -> 'a -> 'c" -o - | typecert export - --to PROVER -o Flip.EXTENSION
typecert iso "('a * bool * 'b) list" "(bool * 'b * 'a) list" -o - | typecert export - --to PROVER -o Rotate.EXTENSION
typecert iso "('a -> 'a) * ('a -> 'a)" "('a -> 'a) * ('b -> 'b)" -o - | typecert export - --to PROVER -o Split.EXTENSION
typecert iso "int * 'a box -> unit * 'a option" "'a box -> int -> 'a option" -o - | typecert export - --to PROVER -o Boxes.EXTENSION
typecert instance "'a -> 'a" "(forall 'b. 'b -> 'b) -> 'c -> 'c" -o - | typecert export - --to PROVER -o Apply.EXTENSION
typecert instance --solve "forall 'a. 'a -> 'b" "int -> 'c list" -o - | typecert export - --to PROVER -o Solved.EXTENSION
