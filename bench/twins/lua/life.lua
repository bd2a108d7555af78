local function step(old, new)
  local alive = 0
  for y = 1, 64 do
    for p = y * 66 + 2, y * 66 + 65 do
      local around = old[p - 67] + old[p - 66] + old[p - 65] + old[p - 1] + old[p + 1] + old[p + 65] + old[p + 66] + old[p + 67]
      if around == 3 or around == 2 and old[p] == 1 then new[p] = 1; alive = alive + 1 else new[p] = 0 end
    end
  end
  return alive
end
local n = io.read("*n")
local even, odd, seed, total = {}, {}, 3, 0
for p = 1, 66 * 66 do even[p] = 0; odd[p] = 0 end
for y = 1, 64 do
  for x = 1, 64 do
    seed = seed * 75 % 65537
    if seed % 3 == 0 then even[y * 66 + x + 1] = 1 end
  end
end
for generation = 1, n do
  if generation % 2 == 1 then total = total + step(even, odd) else total = total + step(odd, even) end
end
print(total)
