package model

import (
	"maps"
	"slices"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// Batch is how many keys go into one statement, which every database can bind.
const Batch = 1000

// Split sorts relations, named as GORM's Preload names them, into those that a
// Loader can join and those that start with a collection.
func (m *Model) Split(relations []string) (joined, collected []string) {
	for _, path := range relations {
		if first, _, _ := strings.Cut(path, "."); m.Collection(first) != nil {
			collected = append(collected, path)
		} else {
			joined = append(joined, path)
		}
	}
	return joined, collected
}

// Load runs a query on the model, and returns pointers to its records with
// their belongs-to relations.
func (m *Model) Load(query *gorm.DB, relations ...string) ([]any, error) {
	loader, err := m.Loader(relations)
	if err != nil {
		return nil, err
	}
	rows, err := loader.Query(query).Rows()
	if err != nil {
		return nil, err
	}
	defer func() { _ = rows.Close() }()
	var records []any
	for rows.Next() {
		records = append(records, m.New())
		if err := loader.scan(query, rows, records[len(records)-1]); err != nil {
			return nil, err
		}
	}
	if err := rows.Err(); err != nil {
		return nil, err
	}
	// A hook may query, which a transaction cannot while rows are open.
	for _, record := range records {
		if err := loader.afterFind(query, record); err != nil {
			return nil, err
		}
	}
	return records, nil
}

// Reach starts a query for the records of a model that a request may reach.
type Reach func(record any) *gorm.DB

// LoadCollections fills the collections of owners, in the order of their keys.
// Each costs one query, or two through a join table, for a Batch of owners.
func (m *Model) LoadCollections(reach Reach, owners []any, paths []string) error {
	beyond := map[string][]string{}
	for _, path := range paths {
		first, rest, deeper := strings.Cut(path, ".")
		if beyond[first] = slices.Clip(beyond[first]); deeper {
			beyond[first] = append(beyond[first], rest)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(beyond)) {
		for batch := range slices.Chunk(owners, Batch) {
			if err := m.Collection(name).load(reach, batch, beyond[name]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *Accessor) load(reach Reach, owners []any, relations []string) error {
	c := a.Collection
	owned, err := c.ownedBy(owners)
	if err != nil {
		return err
	}
	joined, collected := c.Target.Split(relations)
	query := reach(c.Target.New())
	records, err := c.Target.Load(query.Where(c.held(query, owned)).Order(clause.OrderBy{Columns: c.Target.KeyOrder(false)}), joined...)
	if err != nil {
		return err
	}
	if err := c.Target.LoadCollections(reach, records, collected); err != nil {
		return err
	}
	ownersOf := func(record any) []string { return []string{c.Foreign.Of(record)} }
	if a.Kind == Links {
		links, err := c.Holder.Load(c.joinRows(query).Where(owned))
		if err != nil {
			return err
		}
		linked := map[string][]string{}
		for _, link := range links {
			if key, owner := c.Linked.Of(link), c.Foreign.Of(link); !slices.Contains(linked[key], owner) {
				linked[key] = append(linked[key], owner)
			}
		}
		ownersOf = func(record any) []string { return linked[c.References.Of(record)] }
	}
	items := map[string][]any{}
	for _, record := range records {
		for _, owner := range ownersOf(record) {
			items[owner] = append(items[owner], record)
		}
	}
	for _, owner := range owners {
		if len(owners) == 1 {
			// The database has matched them, by a collation that may ignore case.
			a.SetItems(owner, records)
		} else {
			a.SetItems(owner, items[c.Own.Of(owner)])
		}
	}
	return nil
}

// list writes columns for a row value or a select list.
func (m *Model) list(columns Key) clause.Column {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = m.qualify(m.Alias(), column)
	}
	return dialect.Raw(strings.Join(names, ", "))
}
