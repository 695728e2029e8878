(typecert 1 sub
 (type 3 con 0 ())
 (type 4 con 8 ())
 (type 5 product (3 4))
 (type 6 product (3 3))
 (comparison 0 false true false 4 3 () ())
 (comparison 1 false true false 5 6 (0) (0 1))
 (claim 0 compared 1 ()))
