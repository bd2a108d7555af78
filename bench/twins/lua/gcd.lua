local n = io.read("*n")
local sum = 0
for i = 1, n do
  for j = 1, n do
    local x, y = i, j
    while x ~= y do
      if x < y then y = y - x else x = x - y end
    end
    sum = sum + x
  end
end
print(sum)
