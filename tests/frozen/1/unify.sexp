(typecert 1 ml
 (type 3 con 0 ())
 (type 4 con 10 (3))
 (claim 0 unifies 2 4 ("'a") ((0 3))))
