local n = io.read("*n")
local crossed, total = {}, 0
for i = 1, 200000 do crossed[i] = 0 end
for _ = 1, n do
  for i = 2, 200000 do crossed[i] = 0 end
  for i = 2, 200000 do
    if crossed[i] == 0 then
      total = total + 1
      for j = i * i, 200000, i do crossed[j] = 1 end
    end
  end
end
print(total)
