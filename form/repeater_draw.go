package form

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/jinzhu/inflection"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/themes"
)

func (in *input) noun() string {
	return cmp.Or(in.repeater().noun, inflection.Singular(model.Noun(in.accessor().Label())))
}

func (in *input) drawItems(view themes.Field) (all cell, err error) {
	c, control := in.c(), in.repeater()
	r := themes.Items{Field: view, Sortable: in.canReorder(), Editable: !in.disabled, Collapsible: control.collapsible && !control.table}
	if in.overfull {
		r.Note = c.T("repeater.overfull", "Limit", c.Limits().RepeaterItems)
	} else if in.omitted > 0 {
		r.Note = c.T("entry.omitted", "Count", in.omitted)
	}
	var columns []*field
	if control.table {
		columns, r.Columns = in.columns()
	}
	for i, p := range in.items {
		item := in.frame(i)
		var inner cell
		if control.table {
			item.Cells, inner, err = p.drawRow(columns)
		} else {
			inner, err = p.drawChildren(p.scope.root, true)
		}
		if err != nil {
			return cell{}, err
		}
		all.count(inner)
		item.Panel = inner.fill(item.Panel, item.ID)
		r.Items = append(r.Items, item)
	}
	if in.canAdd() {
		r.Add = in.addButtons()
	}
	all.content = themes.Repeater(r)
	return all, nil
}

// frame returns an item's heading and buttons.
func (in *input) frame(i int) themes.Item {
	c, p, control := in.c(), in.items[i], in.repeater()
	item := themes.Item{Value: strconv.Itoa(p.ID)}
	item.ID, item.Collapsible, item.Collapsed = in.id()+"."+item.Value, control.collapsible, control.collapsed && !p.isNew()
	noun := model.Capital(in.noun())
	if block := p.scope.findBlock(p.Block); block != nil {
		noun, item.Icon = block.label, block.icon
	} else if p.scope.blocks != nil {
		item.Description = c.T("repeater.unknown")
	}
	if p.scope.title != nil {
		item.Title = p.scope.title(p)
	}
	item.Title = cmp.Or(item.Title, c.T("repeater.item", "Noun", noun, "Number", i+1))
	button := func(verb, message, icon string, color themes.Color, enabled bool) {
		attributes := press(verb, in.name+"."+item.Value)
		attributes["id"], attributes["disabled"] = item.ID+"-"+verb, !enabled
		item.Buttons = append(item.Buttons, themes.Action{Label: c.T(message, "Title", item.Title), Icon: icon, Color: color, Attributes: attributes})
	}
	if in.canReorder() {
		button(verbUp, "repeater.up", "arrow-up", themes.Gray, i > 0)
		button(verbDown, "repeater.down", "arrow-down", themes.Gray, i < len(in.items)-1)
	}
	if control.cloneable && !in.disabled {
		button(verbClone, "repeater.clone", "square-2-stack", themes.Gray, in.canAdd())
	}
	if !in.disabled {
		button(verbRemove, "repeater.remove", "trash", themes.Danger, in.canRemove())
	}
	return item
}

func (in *input) addButtons() (buttons []themes.Action) {
	if in.inner.blocks == nil {
		return []themes.Action{{Label: in.c().T("repeater.add", "Noun", in.noun()), Icon: "plus", Attributes: press(verbAdd, in.name+".0")}}
	}
	for i, n := range in.inner.blocks {
		buttons = append(buttons, themes.Action{Label: in.c().T(n.block().label), Icon: cmp.Or(n.block().icon, "plus"), Attributes: press(verbAdd, in.name+"."+strconv.Itoa(i))})
	}
	return buttons
}

// columns returns the fields that some item shows.
func (in *input) columns() (fields []*field, columns []themes.ItemColumn) {
	for _, f := range in.inner.fields {
		shows := func(p *part) bool {
			own := p.inputs[f.index]
			return own != nil && !own.hidden && !own.traits.unseen && (!p.sheet.viewing || !own.unviewable())
		}
		if i := slices.IndexFunc(in.items, shows); i >= 0 {
			first := in.items[i].inputs[f.index]
			share := f.span
			if share == fullWidth {
				share = 2
			}
			fields = append(fields, f)
			columns = append(columns, themes.ItemColumn{
				Label: first.label(first.part), Required: first.required && !first.locked(), Share: share,
				Figure: f.presentation != nil && f.presentation.figure,
			})
		}
	}
	return fields, columns
}

func (p *part) drawRow(columns []*field) (cells []themes.Cell, all cell, err error) {
	for _, f := range columns {
		drawn, err := p.draw(f.node, true)
		if err != nil {
			return nil, cell{}, err
		}
		all.count(drawn)
		cells = append(cells, themes.Cell{ID: p.nodeID(f.node), Content: drawn.content})
	}
	return cells, all, nil
}
