local n = io.read("*n")
local size, keys = 262139, {}
for i = 1, size do keys[i] = 0 end
local seed, distinct, probes = 12345, 0, 0
for _ = 1, n do
  seed = (seed * 1103515245 + 12345) % 2147483648
  local key = seed // 1024 % 200000 + 1
  local slot = (key * key + 7) % size + 1
  local found = keys[slot]
  while found ~= 0 and found ~= key do slot = slot % size + 1; found = keys[slot]; probes = probes + 1 end
  if found == 0 then keys[slot] = key; distinct = distinct + 1 end
end
print(distinct + probes)
