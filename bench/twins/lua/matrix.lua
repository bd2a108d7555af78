local n = io.read("*n")
local a, b, c = {}, {}, {}
for i = 0, n - 1 do
  for j = 0, n - 1 do a[i * n + j + 1] = (i + 2 * j) % 17; b[i * n + j + 1] = (3 * i + j) % 13 - 6 end
end
for i = 0, n - 1 do
  local row = i * n + 1
  for j = 1, n do
    local sum = 0
    for k = 0, n - 1 do sum = sum + a[row + k] * b[k * n + j] end
    c[i * n + j] = sum
  end
end
local total = 0
for i = 1, n * n do total = total + c[i] * c[i] end
print(total)
