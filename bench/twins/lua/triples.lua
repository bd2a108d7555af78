local n = io.read("*n")
local count = 0
for a = 1, n do
  local c = a
  for b = a, n do
    local square = a * a + b * b
    while c * c < square do c = c + 1 end
    if c * c == square and c <= n then count = count + 1 end
  end
end
print(count)
