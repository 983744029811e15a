package shop

import (
	"context"
	"fmt"
	"strings"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel"
)

// sampleSpecifications draws on no random number, so it changes none of the other records.
func sampleSpecifications(good sampleGood, material string) []Specification {
	specifications := []Specification{{"Finish", sampleFinishes[material].name}, {"Warranty", "2 years"}}
	if good.price >= 200 {
		specifications[1].Value = "10 years"
	}
	if good.weight > 10 {
		specifications = append(specifications, Specification{"Assembly", fmt.Sprintf("About %d minutes", good.weight/10*10+10)})
	}
	return specifications
}

var sampleFinishes = map[string]struct{ name, color, shade, backdrop string }{
	"Oak":    {"White oil", "#c9a06a", "#a67c48", "#eef2f4"},
	"Walnut": {"Clear wax", "#7a4e33", "#573420", "#f6ebe1"},
	"Steel":  {"Powder coating", "#5b6875", "#3b454f", "#e6ecf2"},
	"Bamboo": {"Matt lacquer", "#d6b86c", "#b2924a", "#ecf2e6"},
}

// sampleDrawings holds two SVG paths for each kind of product: its darker parts, and those in front.
var sampleDrawings = map[string][2]string{
	"Dining Chair":  {"M166 60h9v190h-9zM225 60h9v190h-9zM170 212h60v6h-60z", "M160 66h80v22h-80zM160 102h80v14h-80zM152 158h96v13h-96zM155 171h10v83h-10zM235 171h10v83h-10z"},
	"Bar Stool":     {"M176 92h9l-18 160h-9zM215 92h9l18 160h-9zM168 196h64v6h-64z", "M166 76h68q8 0 8 9t-8 9h-68q-8 0-8-9t8-9zM196 94h8v160h-8z"},
	"Armchair":      {"M160 84h80q18 0 18 18v96H142v-96q0-18 18-18zM140 214h11l-5 38h-8zM249 214h11l2 38h-8z", "M122 150q0-12 13-12t13 12v28h104v-28q0-12 13-12t13 12v56q0 12-12 12H134q-12 0-12-12z"},
	"Dining Table":  {"M92 140h216v14H92zM112 150h9v96h-9zM279 150h9v96h-9z", "M60 126h280v14H60zM82 140h14l-4 114h-9zM304 140h14l-1 114h-9z"},
	"Coffee Table":  {"M128 186h11l-14 66h-8zM261 186h11l11 66h-8zM128 218h144v7H128z", "M102 170h196q8 0 8 8t-8 8H102q-8 0-8-8t8-8z"},
	"Side Table":    {"M178 150h8l-20 102h-7zM214 150h8l19 102h-7z", "M150 136h100v14H150zM196 150h8v106h-8z"},
	"Bookcase":      {"M144 46h112v200H144z", "M136 40h128v8H136zM136 40h8v214h-8zM256 40h8v214h-8zM144 90h112v7H144zM144 140h112v7H144zM144 190h112v7H144zM144 240h112v7H144z"},
	"Sideboard":     {"M80 124h240v98H80zM98 222h10l-4 30h-7zM292 222h10l1 30h-7z", "M86 131h73v85H86zM163 131h74v40h-74zM163 175h74v41h-74zM241 131h73v85h-73z"},
	"Wall Shelf":    {"M136 156h8v34l-8 4zM256 156h8v38l-8-4zM130 100h12v44h-12zM145 108h10v36h-10zM240 144q-14-26 4-34v-10h10v10q18 8 4 34z", "M100 144h200v13H100z"},
	"Floor Lamp":    {"M197 96h6v150h-6zM170 246h60v8h-60z", "M176 38h48l16 60h-80z"},
	"Desk Lamp":     {"M160 244l-14-84 66-62 5 5-63 60 14 81zM132 243h70v10h-70z", "M204 92q18-22 44-6t24 36l-54 30q-20-30-14-60z"},
	"Pendant":       {"M198 0h4v104h-4zM190 98h20v16h-20zM184 174h32a16 16 0 0 1-32 0z", "M132 176a68 66 0 0 1 136 0z"},
	"Writing Desk":  {"M96 138h208v34H96zM100 172h10l-5 82h-8zM290 172h10l3 82h-8z", "M82 126h236v12H82zM112 144h84v22h-84zM204 144h84v22h-84z"},
	"Monitor Stand": {"M138 104h124v80H138zM194 184h12v26h-12zM174 208h52v6h-52z", "M104 214h192v40h-12v-29H116v29h-12z"},
	"Mirror":        {"M200 56a84 84 0 1 0 .1 0zM200 64a76 76 0 1 1-.1 0z", "M166 150l52-52 5 5-52 52zM178 172l62-62 3 3-62 62z"},
	"Tray":          {"M118 196h164l18 30H100z", "M92 222h216l-10 30H102z"},
	"Picture Frame": {"M160 192l28-48 20 28 12-14 22 34zM222 112a10 10 0 1 0 .1 0z", "M136 64h128v164H136zM147 75v142h106V75z"},
}

func canvas(backdrop, shapes string) string {
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 400 300"><path fill="%s" d="M0 0h400v300H0z"/>%s</svg>`, backdrop, shapes)
}

func drawing(parts [2]string, shade, color string) string {
	return fmt.Sprintf(`<path opacity=".05" d="M0 240h400v60H0z"/><path fill="%s" d="%s"/><path fill="%s" d="%s"/>`, shade, parts[0], color, parts[1])
}

// SeedPictures gives each sample product a drawing, and a swatch of its material
// that all products of its line share. It needs the panel, which stores the files.
func SeedPictures(ctx context.Context, db *gorm.DB, files panel.Files) error {
	add := func(name, backdrop, shapes string) (string, error) {
		name = strings.ToLower(strings.ReplaceAll(name, " ", "-")) + ".svg"
		file, err := files.Add(ctx, panel.NewFile{Name: name, Folder: "products", Public: true}, strings.NewReader(canvas(backdrop, shapes)))
		return file.Path, err
	}
	for _, line := range sampleLines {
		finish := sampleFinishes[line.material]
		var grain strings.Builder
		for y := 0; y < 330; y += 22 {
			fmt.Fprintf(&grain, "M0 %dq100 %d 200 0t200 0", y, -8-y%5*4)
		}
		swatch, err := add(line.material, finish.color, fmt.Sprintf(`<path fill="none" stroke="%s" stroke-width="2" d="%s"/>`, finish.shade, grain.String()))
		if err != nil {
			return err
		}
		for good, parts := range sampleDrawings {
			name := line.name + " " + good
			picture, err := add(name, finish.backdrop, drawing(parts, finish.shade, finish.color))
			if err != nil {
				return err
			}
			if err := db.WithContext(ctx).Where("name = ?", name).UpdateColumns(&Product{Images: []string{picture, swatch}}).Error; err != nil {
				return err
			}
		}
	}
	return nil
}
