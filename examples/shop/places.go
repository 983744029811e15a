package shop

import (
	"slices"

	"github.com/tungsten-panel/tungsten/panel"
)

type place struct{ postalCode, city, region, country string }

// places are the cities that the shop delivers to.
var places = []place{
	{"02108", "Boston", "Massachusetts", "United States"}, {"01608", "Worcester", "Massachusetts", "United States"},
	{"97205", "Portland", "Oregon", "United States"}, {"60601", "Chicago", "Illinois", "United States"},
	{"78701", "Austin", "Texas", "United States"}, {"75201", "Dallas", "Texas", "United States"},
	{"M5V 2T6", "Toronto", "Ontario", "Canada"}, {"K1P 1J1", "Ottawa", "Ontario", "Canada"}, {"H2Y 1C6", "Montreal", "Quebec", "Canada"},
	{"BS1 4DJ", "Bristol", "England", "United Kingdom"}, {"G2 1DU", "Glasgow", "Scotland", "United Kingdom"},
	{"10115", "Berlin", "Berlin", "Germany"}, {"01067", "Dresden", "Saxony", "Germany"}, {"04109", "Leipzig", "Saxony", "Germany"},
	{"69002", "Lyon", "Auvergne-Rhône-Alpes", "France"}, {"00530", "Helsinki", "Uusimaa", "Finland"},
	{"0171", "Oslo", "Oslo", "Norway"}, {"01310-100", "São Paulo", "São Paulo", "Brazil"},
}

func countries() []panel.Option {
	return placeOptions(func(p place) (string, bool) { return p.country, true })
}

func regionsOf(country string) []panel.Option {
	return placeOptions(func(p place) (string, bool) { return p.region, p.country == country })
}

func citiesOf(country, region string) []panel.Option {
	return placeOptions(func(p place) (string, bool) { return p.city, p.country == country && p.region == region })
}

// placeOptions offers each name that pick accepts once, in the order of the alphabet.
func placeOptions(pick func(place) (string, bool)) (options []panel.Option) {
	var names []string
	for _, p := range places {
		if name, ok := pick(p); ok {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		options = append(options, panel.Option{Value: name})
	}
	return options
}
