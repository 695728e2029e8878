module type ORDERED = sig
  type t
  val least : t
end

module type INTS = ORDERED with type t = int

module Box (Item : ORDERED) = struct
  type t = Box of Item.t
  let least = Box Item.least
end

module Ints : INTS = struct
  type t = int
  let least = 0
end

module Boxed = Box (Ints)

let packed = (module Boxed : ORDERED)

module Opened = (val packed : ORDERED)

let first (type a) (least : a) =
  let module Local = struct
    type t = a
    let least = least
  end in
  Local.least
