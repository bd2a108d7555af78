local parent, weight, sets = {}, {}, 0
local function find(x)
  local parent = parent
  while parent[x] ~= x do
    local up = parent[parent[x]]
    parent[x] = up
    x = up
  end
  return x
end
local function join(x, y)
  x = find(x); y = find(y)
  if x == y then return end
  if weight[x] < weight[y] then x, y = y, x end
  parent[y] = x; weight[x] = weight[x] + weight[y]
  sets = sets - 1
end
local n = io.read("*n")
local seed, total = 1, 0
for _ = 1, n do
  for i = 1, 50000 do parent[i] = i; weight[i] = 1 end
  sets = 50000
  for _ = 1, 60000 do
    seed = seed * 48271 % 2147483647
    local first = seed % 50000 + 1
    seed = seed * 48271 % 2147483647
    join(first, seed % 50000 + 1)
  end
  total = total + sets
end
print(total)
