package themes

import (
	"context"
	"time"
)

// Setting is what components find in the context that they are rendered with.
type Setting struct {
	Locale *Locale
	// AssetPath is where [Asset] must be served.
	AssetPath string
}

type settingKey struct{}

// NewContext returns a context with a setting, which may change until a component is rendered.
func NewContext(ctx context.Context, setting *Setting) context.Context {
	return context.WithValue(ctx, settingKey{}, setting)
}

func settingOf(ctx context.Context) *Setting {
	if s, ok := ctx.Value(settingKey{}).(*Setting); ok {
		return s
	}
	return &Setting{Locale: NewLocale(time.UTC)}
}

// T is [Locale.T] for the locale in ctx.
func T(ctx context.Context, id string, params ...any) string {
	return settingOf(ctx).Locale.T(id, params...)
}
