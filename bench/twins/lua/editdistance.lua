local n = io.read("*n")
local s, t, row, seed = {}, {}, {}, 7
for i = 1, n do
  seed = seed * 75 % 65537; s[i] = seed % 4
  seed = seed * 75 % 65537; t[i] = seed % 4
end
for j = 0, n do row[j + 1] = j end
for i = 1, n do
  local diagonal, letter = row[1], s[i]
  row[1] = i
  for j = 1, n do
    local best = diagonal
    if letter ~= t[j] then best = best + 1 end
    diagonal = row[j + 1]
    if diagonal + 1 < best then best = diagonal + 1 end
    local left = row[j] + 1
    if left < best then best = left end
    row[j + 1] = best
  end
end
print(row[n + 1])
