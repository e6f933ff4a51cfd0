"""A model that can be checked by hand: three blocks on a bench, and one under the middle one."""

SETTINGS = """periods = 2
discount_rate = 0.25
[slope]
angle = 45
[mining]
cost = 1
max = [50000, 20000]
[products]
CU = { unit = "%", price = 2000, selling_cost = 500 }
AU = { unit = "g/t", price = 12, selling_cost = 2 }
[destinations.mill]
cost = 4
recovery = { CU = 0.8, AU = 0.5 }
min = 1000
max = 30000
quality = { CU = { min = 0.4, max = 2 } }
"""
CSV = """X,Y,Z,TONNES,CU,AU,ROCK
351010,7452010,817.5,10000,0,0,oxide
351030,7452010,817.5,10000,0.5,0.2,são
351050,7452010,817.5,16380,0,0,oxide
351030,7452010,797.5,20000,1.5,1,fresh
"""
VALUE_SETTINGS = '[columns]\nvalue = "V"\n[slope]\nangle = 45\n'
