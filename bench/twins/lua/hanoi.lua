local moves, load = 0, 0
local function move(discs, source, target, spare)
  if discs == 0 then return end
  move(discs - 1, source, spare, target)
  moves = moves + 1
  if target == 3 then load = load + discs end
  return move(discs - 1, spare, target, source)
end
move(io.read("*n"), 1, 3, 2)
print(moves + load)
