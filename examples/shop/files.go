package shop

import (
	"context"
	"fmt"
	"strings"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/plugins/explorer"
)

// Folder holds the shop's papers.
type Folder struct{ explorer.Folder }

// Document is one of them.
type Document struct{ explorer.Document[Folder] }

func files() panel.Plugin { return explorer.New[Folder, Document]().Group("Website") }

// sampleFolders lists each parent before its children.
var sampleFolders = [][2]string{
	{"", "Marketing"}, {"Marketing", "Drawings"}, {"Marketing", "Newsletters"},
	{"", "Products"}, {"Products", "Care guides"}, {"Products", "Price lists"}, {"Price lists", "Older"},
	{"", "Suppliers"},
}

func (s *seeder) folders() error {
	opened, ids := s.end.Add(-history), map[string]*uint{}
	for _, sample := range sampleFolders {
		folder := Folder{explorer.Folder{Name: sample[1], ParentID: ids[sample[0]], CreatedAt: opened, UpdatedAt: opened}}
		if err := s.db.Create(&folder).Error; err != nil {
			return err
		}
		ids[folder.Name] = &folder.ID
	}
	return nil
}

// SeedDocuments puts sample files in the folders. It needs the panel, which stores them.
func SeedDocuments(ctx context.Context, db *gorm.DB, files panel.Files) error {
	db = db.WithContext(ctx)
	for i, sample := range sampleDocuments() {
		var document Document
		var folder Folder
		if err := db.Where("name = ?", sample.folder).Take(&folder).Error; err != nil {
			return err
		}
		file, err := files.Add(ctx, panel.NewFile{Name: sample.name}, strings.NewReader(sample.content))
		if err != nil {
			return err
		}
		document.Hold(file)
		document.FolderID, document.CreatedAt = &folder.ID, folder.CreatedAt.Add(history).AddDate(0, 0, -1-i*i%97)
		document.UpdatedAt = document.CreatedAt
		if err := db.Create(&document).Error; err != nil {
			return err
		}
	}
	return nil
}

type sampleDocument struct{ folder, name, content string }

func sampleDocuments() (all []sampleDocument) {
	for _, sample := range sampleRanges {
		prices := "Product,Price in USD\n"
		for _, good := range sample.goods {
			prices += fmt.Sprintf("%s,%d\n", good.name, good.price)
		}
		all = append(all, sampleDocument{"Price lists", sample.category + " prices.csv", prices})
		good, finish := sample.goods[0].name, sampleFinishes[sampleLines[len(all)%len(sampleLines)].material]
		all = append(all, sampleDocument{"Drawings", good + ".svg", canvas(finish.backdrop, drawing(sampleDrawings[good], finish.shade, finish.color))})
	}
	for _, line := range sampleLines {
		guide := fmt.Sprintf("Caring for %s\n\nA sample guide. Dust it weekly, wipe it with a damp cloth, and keep it out of direct sunlight.\n", strings.ToLower(line.material))
		all = append(all, sampleDocument{"Care guides", line.material + " care.txt", guide})
	}
	return append(all,
		sampleDocument{"Newsletters", "Spring newsletter.md", "# New for spring\n\nA sample newsletter about three new lamps and a longer table.\n"},
		sampleDocument{"Marketing", "Tone of voice.txt", "A sample note.\n\nWrite as you would speak to a customer in the showroom.\n"},
		sampleDocument{"Products", "Launch checklist.txt", "A sample list.\n\n1. Photograph it.\n2. Measure and weigh it.\n3. Set its price.\n"})
}
