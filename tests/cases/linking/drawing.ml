let area = Shape.area Shape.origin
let units = Shape.Unit.all
let size = Shape.Size !Shape.count
let seen = Shape.seen
let fail () = raise (Shape.Flat { depth = 0 })
