local n = io.read("*n")
local count = 0
for k = 2, n - 1 do
  local d, prime = 2, 1
  while d * d <= k do
    if k % d == 0 then prime = 0; break end
    d = d + 1
  end
  count = count + prime
end
print(count)
