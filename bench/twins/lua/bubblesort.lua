local n = io.read("*n")
local a = {}
for i = 0, n - 1 do a[i + 1] = (i * i * 31 + i * 7919) % 10007 end
local swaps, last, sorted = 0, n - 1, false
while not sorted do
  sorted = true
  for j = 1, last do
    local x, y = a[j], a[j + 1]
    if x > y then a[j] = y; a[j + 1] = x; swaps = swaps + 1; sorted = false end
  end
  last = last - 1
end
print(swaps)
