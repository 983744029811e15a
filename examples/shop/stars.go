package shop

import (
	"strconv"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
)

const mostStars = 5

// starRating is a type of field of the shop's own, for [form.Custom].
var starRating = form.Control[int]{
	Format: func(_ *panel.Context, stars int) []string {
		if stars == 0 {
			return nil
		}
		return []string{strconv.Itoa(stars)}
	},
	Parse: func(_ *panel.Context, texts []string) (int, error) {
		stars, err := strconv.Atoi(texts[0])
		if err != nil || stars < 1 || stars > mostStars {
			return 0, form.Refuse("Give from one to five stars.")
		}
		return stars, nil
	},
	Render: starInputs,
}
