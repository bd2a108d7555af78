local n = io.read("*n")
local capacity, best = 20000, {}
for w = 1, capacity + 1 do best[w] = 0 end
for item = 1, n do
  local weight, value = item * 37 % 101 + 5, item * 53 % 211 + 1
  for w = capacity + 1, weight + 1, -1 do
    local with = best[w - weight] + value
    if with > best[w] then best[w] = with end
  end
end
print(best[capacity + 1])
