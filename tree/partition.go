package tree

import (
	"cmp"
	"slices"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// mostPartitions is how many trees one declaration puts on a page.
const mostPartitions = 24

type partitioning struct {
	choices *choice.Set
	// only holds the values whose trees are shown, or is nil for all.
	only []string
}

// Partition makes a tree for each value of a field, side by side: for the options of a [panel.Enum], the
// records of a relation, or the values that the rows have. With values, only their trees are shown.
//
// A node that is dragged into another of them gets that one's value, and so does its whole branch.
func (t *Tree[T]) Partition(target any, values ...any) { t.d.partition(target, values) }

func (d *declaration) partition(target any, values []any) {
	format := d.resolve(target)
	if format.Field == nil {
		return
	}
	field := format.Field.AsLink()
	if field.Via != nil || len(field.Columns()) != 1 || field.Kind != model.Link && !field.Direct() {
		d.mistakes.Add("%s is not one column of the record itself", field)
		return
	}
	format.Bind(&d.mistakes, field)
	d.Partition, d.choices = field, format.Choices
	for _, value := range values {
		text, err := d.choices.Text(value)
		if d.only = append(d.only, text); err != nil {
			d.mistakes.Add("%s cannot hold the value %#v: %w", field, value, err)
		}
	}
}

var partitionArgument = actions.NewArgument[string]("tree")

// PartitionOf tells the functions of a header's action which of a [Tree.Partition]'s trees it was started in.
func PartitionOf(c *panel.Context) string { return partitionArgument.Get(c) }

// shows reports whether a partition is among the tree's.
func (d *declaration) shows(partition string) bool {
	return d.only == nil || slices.Contains(d.only, partition)
}

// partitions lists the trees to draw, of which an undivided one has one without a value.
func (v *View) partitions(c *panel.Context) (all []themes.Choice, err error) {
	if v.Partition == nil {
		return []themes.Choice{{}}, nil
	}
	labelled, values := v.choices.Listed() || v.choices.Related(), v.only
	var known []themes.Choice
	if values == nil {
		if values, known, err = v.allPartitions(c, labelled); err != nil {
			return nil, err
		}
	}
	unknown := slices.DeleteFunc(slices.Clone(values), func(value string) bool {
		_, is := choice.Pick(known, value)
		return is || value == ""
	})
	if labelled && len(unknown) > 0 {
		found, err := v.choices.Find(c, nil, unknown...)
		if known = slices.Concat(known, found); err != nil {
			return nil, err
		}
	}
	for _, value := range values {
		own, _ := choice.Pick(known, value)
		own.Value, own.Label = value, cmp.Or(own.Label, value, c.T("tree.no_partition"))
		all = append(all, own)
	}
	return all, nil
}

// allPartitions lists what is on offer, and then what else the rows have.
func (v *View) allPartitions(c *panel.Context, labelled bool) (values []string, known []themes.Choice, _ error) {
	if labelled {
		offer, err := v.choices.Offer(c, nil, nil, "")
		if known = offer.Choices; err != nil {
			return nil, nil, err
		}
	}
	for _, own := range known {
		values = append(values, own.Value)
	}
	groups, err := v.choices.Groups(c, v.config.Source.Query(c).Limit(choice.Shown))
	for _, group := range groups {
		// A foreign key that cannot be nil says "none" with a zero.
		if record := v.Model.New(); setPartition(v.Shape, record, group.Value) == nil && !slices.Contains(values, v.PartitionOf(record)) {
			values = append(values, v.PartitionOf(record))
		}
	}
	if values == nil {
		values = []string{""}
	}
	return values, known, err
}
