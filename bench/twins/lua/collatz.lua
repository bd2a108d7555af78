local n = io.read("*n")
local steps = 0
for m = 1, n - 1 do
  local x = m
  while x ~= 1 do
    if x % 2 == 0 then x = x // 2 else x = 3 * x + 1 end
    steps = steps + 1
  end
end
print(steps)
