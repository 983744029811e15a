package shop

// The parts from which Seed makes up its records.

type sampleRange struct {
	category, description string
	// goods gives each kind of product its usual price and weight in kg.
	goods []sampleGood
}

type sampleGood struct {
	name          string
	price, weight int
}

var sampleRanges = []sampleRange{
	{"Seating", "Chairs, stools and benches for every room.", []sampleGood{{"Dining Chair", 140, 6}, {"Bar Stool", 95, 5}, {"Armchair", 420, 19}}},
	{"Tables", "From side tables to tables for ten.", []sampleGood{{"Dining Table", 780, 42}, {"Coffee Table", 260, 14}, {"Side Table", 110, 5}}},
	{"Storage", "Shelves, chests and cabinets.", []sampleGood{{"Bookcase", 340, 31}, {"Sideboard", 620, 48}, {"Wall Shelf", 45, 2}}},
	{"Lighting", "Lamps that come with their bulbs.", []sampleGood{{"Floor Lamp", 160, 6}, {"Desk Lamp", 70, 2}, {"Pendant", 120, 3}}},
	{"Office", "For working at home.", []sampleGood{{"Writing Desk", 450, 27}, {"Monitor Stand", 55, 2}}},
	{"Decor", "The small things that finish a room.", []sampleGood{{"Mirror", 130, 7}, {"Tray", 28, 1}, {"Picture Frame", 22, 1}}},
}

var sampleLines = []struct{ name, material string }{
	{"Fjord", "Oak"}, {"Ember", "Walnut"}, {"Harbour", "Steel"}, {"Meadow", "Bamboo"},
}

var sampleFirstNames = []string{
	"Amara", "Ben", "Camille", "Daniel", "Elif", "Felix", "Grace", "Hana", "Inês", "Jonas", "Kavya", "Liam", "Maya", "Noah",
	"Olivia", "Pablo", "Quinn", "Rosa", "Samir", "Tomás", "Uma", "Victor", "Wen", "Yusuf", "Zoë", "Astrid", "Chloé", "Diego", "Emma",
}

var sampleLastNames = []string{
	"Almeida", "Becker", "Carter", "Dubois", "Eriksen", "Fischer", "García", "Hughes", "Ito", "Jensen", "Kowalski", "Lindqvist",
	"Moreau", "Novak", "Okafor", "Patel", "Reyes", "Schröder", "Tanaka", "Usman", "Varga", "Walsh", "Yilmaz", "Zhang", "Brooks",
	"Conti", "Haddad", "Nguyen", "Olsen", "Park", "Silva",
}

var sampleNotes = []string{"Deliver after 4 pm.", "A gift: leave the invoice out of the box.", "Call on arrival. The bell is broken."}
