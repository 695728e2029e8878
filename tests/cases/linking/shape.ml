type point = { x : float; y : float }
type t = Dot of point | Box of { mutable side : int }
type size = Size of int [@@unboxed]
exception Flat of { depth : int }
module Unit = struct
  type t = Metre | Foot
  let all = [ Metre; Foot ]
end
let origin = Dot { x = 0.; y = 0. }
let count = ref 0
let seen = ref []
let area _ = 0
