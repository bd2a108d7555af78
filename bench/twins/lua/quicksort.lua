local function sort(a, low, high)
  if low >= high then return end
  local i, j, pivot = low, high, a[(low + high) // 2]
  while i <= j do
    while a[i] < pivot do i = i + 1 end
    while a[j] > pivot do j = j - 1 end
    if i <= j then a[i], a[j] = a[j], a[i]; i = i + 1; j = j - 1 end
  end
  sort(a, low, j)
  sort(a, i, high)
end
local n = io.read("*n")
local data, seed, sum = {}, 42, 0
for k = 1, n do seed = seed * 16807 % 2147483647; data[k] = seed % 1000000 end
sort(data, 1, n)
for k = 1, n do sum = (sum * 31 + data[k]) % 1000000007 end
print(sum)
