local floor = math.floor
local n = io.read("*n")
local size, keys = 262139, {}
for i = 1, size do keys[i] = 0 end
local seed, distinct, probes = 12345, 0, 0
for _ = 1, n do
  -- 1103515245 is 16838 * 65536 + 20077: the whole product would not fit a double.
  seed = (seed * 16838 % 32768 * 65536 + seed * 20077 + 12345) % 2147483648
  local key = floor(seed / 1024) % 200000 + 1
  local slot = (key * key + 7) % size + 1
  local found = keys[slot]
  while found ~= 0 and found ~= key do slot = slot % size + 1; found = keys[slot]; probes = probes + 1 end
  if found == 0 then keys[slot] = key; distinct = distinct + 1 end
end
print(distinct + probes)
