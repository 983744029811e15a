package live

import (
	"reflect"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/panel"
)

// Upload is [Input] for a property that holds a file, or a list of them, which
// [Binding.Upload] ties to a control:
//
//	live.Upload(d, &m.Receipt, panel.Upload{Types: []string{"application/pdf"}}).Required()
//
// An action reads a file with [panel.Files.Open]. The file is swept in time, unless the
// action calls [panel.Files.Keep] or stores its path in a [panel.FileColumn].
func Upload[V panel.File | []panel.File](d *Declaration, target *V, accepted panel.Upload) Property[V] {
	_, accepted.Multiple = any(target).(*[]panel.File)
	d.in.mistakes.Check(accepted.Check())
	added := d.addInput(cell{pointer: reflect.ValueOf(target), upload: &upload{accepted, d.in}})
	added.rules = append(added.rules, stillStored)
	return Property[V]{added}
}

// stillStored refuses a file that was swept while the page was open.
func stillStored(c *panel.Context, value reflect.Value, _ []string) error {
	found, err := c.Files().Find(c, pathsOf(value)...)
	for i, file := range found {
		if file.Type == "" && filesOf(value)[i].Type != "" {
			return Refuse("upload.gone")
		}
	}
	return err
}

// uploadPrefix starts the name of a hidden input that a plain form posts even for a control without files.
const uploadPrefix = "_upload."

// upload makes a cell write files as their tickets.
type upload struct {
	panel.Upload
	in *instance
}

func filesOf(value reflect.Value) []panel.File {
	if file, _ := reflect.TypeAssert[panel.File](value); file.Path != "" {
		return []panel.File{file}
	}
	files, _ := reflect.TypeAssert[[]panel.File](value)
	return files
}

func pathsOf(value reflect.Value) (paths []string) {
	for _, file := range filesOf(value) {
		paths = append(paths, file.Path)
	}
	return paths
}

func (u *upload) texts(value reflect.Value) []string { return u.in.c.FileTickets(pathsOf(value)...) }

// parse returns what texts stand for, as a value of the type of held.
func (u *upload) parse(texts []string, held reflect.Value) (reflect.Value, error) {
	files, err := u.Accept(u.in.c, texts, pathsOf(held))
	value := reflect.New(held.Type()).Elem()
	if u.Multiple {
		value.Set(reflect.ValueOf(files))
	} else if len(files) > 0 {
		value.Set(reflect.ValueOf(files[0]))
	}
	return value, err
}

// Upload draws the control of a property that was declared with [Upload], with its label
// and its error. An action that the user calls during an upload waits for it.
func (b Binding) Upload() templ.Component {
	if b.input.cell.upload == nil {
		panic(aborted{declare.Here().Errorf("%s holds no files; declare it with live.Upload", b.Name)})
	}
	field := b.Field()
	field.Values = b.in.shown(b.input).Texts
	return b.input.cell.upload.Control(b.in.c, field, nil)
}
