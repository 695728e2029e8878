module Drawing = struct
  external fail : unit -> int = "fail"
end
