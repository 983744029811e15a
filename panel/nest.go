package panel

import (
	"cmp"
	"fmt"
	"net/http"
	"reflect"
	"strconv"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel/access"
)

// nesting ties a source to the record of another that the request's address names.
type nesting struct {
	parent AnySource
	tie    *model.Collection
	depth  int
	// pivot is the source of the join table's rows, if there is one. In that source, link is the relation.
	pivot *AnySource
	link  *model.Collection
}

// Nest declares the source of the records that belong to one record of parent. relation
// is the Go name of a has-many, has-one or many-to-many relation. Call it in
// [Registry.Finally], when every model has its home.
//
// The source's addresses lie under the parent record's, which the user must be able to
// view. It keeps to the rules, the scope and the policies of its model's home, besides its own.
// Where there is none, changing its records takes the ability to update the parent.
func Nest(r *Registry, parent *AnySource, relation string, config SourceConfig) (*AnySource, error) {
	tie := parent.model.Tie(relation)
	if tie == nil {
		return nil, fmt.Errorf("%s.%s is not a has-many, has-one or many-to-many relation", parent.model.Name(), relation)
	}
	config.Slug = cmp.Or(config.Slug, tie.Slug())
	s, err := declareSource(r, tie.Target.Schema.ModelType, r.panel.sources[tie.Target.Schema.ModelType], config)
	if err != nil {
		return nil, err
	}
	s.nesting = &nesting{parent: *parent, tie: tie, depth: parent.level() + 1}
	return s, nil
}

// NestPivot declares the source of the join table's rows behind related, a many-to-many
// source from [Nest]. of is the model that GORM's SetupJoinTable was given.
func NestPivot(r *Registry, related *AnySource, of reflect.Type) (*AnySource, error) {
	if related.nesting == nil || !related.tie.Joined() {
		return nil, fmt.Errorf("the %s are not related through a join table, so they have no pivot", related.plural)
	}
	if related.tie.Holder.Schema.ModelType != of {
		return nil, fmt.Errorf("%s is not the join table of %s.%s; give it to the database's SetupJoinTable before panel.New",
			of.Name(), related.parent.model.Name(), related.tie.Field.Name)
	}
	s, err := declareSource(r, of, nil, SourceConfig{Slug: related.slug + "/-/links"})
	if err == nil {
		s.nesting, related.pivot = &nesting{parent: related.parent, tie: related.tie.Pivot(), depth: related.depth, link: related.tie}, s
	}
	return s, err
}

func (s AnySource) level() int {
	if s.nesting == nil {
		return 0
	}
	return s.depth
}

// withHome returns the sources whose scopes and policies apply.
func (s AnySource) withHome() []*declaredSource {
	if s.home == nil {
		return []*declaredSource{s.declaredSource}
	}
	return []*declaredSource{s.home.declaredSource, s.declaredSource}
}

// Path is the path of the source's list, for a [Route]. That of a nested source names its parents' keys.
func (s AnySource) Path() string {
	if s.nesting == nil {
		return "/" + s.stem()
	}
	return s.parent.RecordPath() + "/" + s.slug
}

// stem is the source's own part of its addresses.
func (s AnySource) stem() string {
	if s.aside {
		return "-/tables/" + s.slug
	}
	return s.slug
}

// RecordPath is the path of one record, whose key [AnySource.Requested] reads.
func (s AnySource) RecordPath() string { return s.Path() + "/:" + s.keyParam() }

// keyParam differs at each level, so a nested source finds its parent on the parent's own pages too.
func (s AnySource) keyParam() string {
	if s.nesting == nil {
		return "key"
	}
	return "key" + strconv.Itoa(s.depth)
}

// Requested returns the key that the request's address holds for this source.
func (s AnySource) Requested(c *Context) string { return c.Param(s.keyParam()) }

// URL returns the address of the source's list, or of a page under it, as [Context.URL] does.
func (s AnySource) URL(c *Context, parts ...string) string {
	parts = append([]string{s.stem()}, parts...)
	if s.nesting == nil {
		return c.URL(parts...)
	}
	key := "-"
	if parent, err := s.Parent(c); err == nil {
		key = s.parent.model.Key.Of(parent)
	}
	return s.parent.URL(c, append([]string{key}, parts...)...)
}

// Parent returns a pointer to the record under which a nested source is asked for, and nil for any other source.
func (s AnySource) Parent(c *Context) (any, error) {
	if s.nesting == nil {
		return nil, nil
	}
	if known, ok := c.remembered.Load(s.parent.declaredSource); ok {
		return known, nil
	}
	parent, err := s.parent.including(trashed).Find(c, s.parent.Requested(c))
	if err == nil {
		c.remembered.Store(s.parent.declaredSource, parent)
	}
	return parent, err
}

// Tie describes a nested source's relation to the module's other packages. It is nil for any other source.
func (s AnySource) Tie() *model.Collection {
	if s.nesting == nil {
		return nil
	}
	return s.tie
}

func (s AnySource) parentAllows(c *Context, ability access.Ability) bool {
	parent, err := s.Parent(c)
	return err == nil && !s.parentTrashed(c) && s.parent.Allows(c, ability, parent)
}

func (s AnySource) parentTrashed(c *Context) bool {
	parent, err := s.Parent(c)
	return err == nil && s.parent.model.Trashed(parent)
}

func (s AnySource) withinParent(c *Context, query *gorm.DB) *gorm.DB {
	switch parent, err := s.Parent(c); {
	case err != nil:
		query.Error = err
		return query
	case s.reach&others == 0:
		return query.Where(s.tie.HeldBy(query, parent))
	case s.parent.model.Schema.ModelType == s.model.Schema.ModelType && !s.tie.Joined():
		// No record can be its own parent.
		query = query.Where("NOT ( ? )", s.model.Among(s.model.Key, []string{s.parent.model.Key.Of(parent)}))
		fallthrough
	default:
		return query.Where(s.tie.NotHeldBy(query, parent))
	}
}

// Attachable selects the records that [Attach] could add to a nested source.
func (s AnySource) Attachable(c *Context) *gorm.DB { return s.including(others).Query(c) }

// Linkable finds the attachable record at which a new row of the relation's join table points.
func (s AnySource) Linkable(c *Context, link any) (any, error) {
	where := s.model.Among(s.tie.References, []string{s.tie.Linked.Of(link)})
	records, err := s.load(c, s.Attachable(c).Where(where).Limit(1), nil)
	if len(records) == 0 {
		return nil, cmp.Or(err, ErrNotFound)
	}
	return records[0], nil
}

// Full reports whether the source is nested in a has-one relation that has its record.
func (s AnySource) Full(c *Context) (bool, error) {
	if s.nesting == nil || !s.tie.Single {
		return false, nil
	}
	parent, err := s.Parent(c)
	if err != nil {
		return false, err
	}
	// One that is outside the user's scope takes the place too.
	holder, err := s.model.Holder(c.DB(), s.tie.HeldBy(c.DB(), parent))
	return holder == model.Live, err
}

// New returns an empty record, which points at the parent if the source is nested.
func (s AnySource) New(c *Context) (any, error) {
	record := s.model.New()
	return record, s.adopt(c, record)
}

func (s AnySource) adopt(c *Context, record any) error {
	parent, err := s.Parent(c)
	if parent == nil || s.tie.Joined() {
		return err
	}
	return s.tie.Adopt(record, parent)
}

// makeRoom locks the parent, so that two requests cannot both add to a relation what it holds once.
func (s AnySource) makeRoom(c *Context) error {
	parent, err := s.Parent(c)
	if parent == nil {
		return err
	}
	if err := s.parent.lock(c, s.parent.model.Among(s.parent.model.Key, []string{s.parent.model.Key.Of(parent)})); err != nil {
		return err
	}
	return s.refuseIfFull(c)
}

func (s AnySource) refuseIfFull(c *Context) error {
	full, err := s.Full(c)
	if parent, _ := s.Parent(c); full {
		return &Error{Status: http.StatusConflict, Message: "error.has_one", Params: []any{"Title", s.parent.Title(c, parent), "Noun", s.noun}}
	}
	return err
}
