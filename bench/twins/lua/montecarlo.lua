local n = io.read("*n")
local seed, inside = 1, 0
for _ = 1, n do
  seed = seed * 48271 % 2147483647
  local x = seed % 10000
  seed = seed * 48271 % 2147483647
  local y = seed % 10000
  if x * x + y * y < 100000000 then inside = inside + 1 end
end
print(inside)
