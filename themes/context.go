package themes

import (
	"context"
	"time"
)

type settingKey struct{}

type setting struct {
	locale    *Locale
	assetPath string
}

var defaultSetting = setting{locale: NewLocale(time.UTC)}

// NewContext returns a context in which components speak as locale does and
// load their assets from assetPath, where [Asset] must be served.
func NewContext(ctx context.Context, locale *Locale, assetPath string) context.Context {
	return context.WithValue(ctx, settingKey{}, &setting{locale, assetPath})
}

func settingOf(ctx context.Context) *setting {
	if s, ok := ctx.Value(settingKey{}).(*setting); ok {
		return s
	}
	return &defaultSetting
}

// T is [Locale.T] for the locale in ctx.
func T(ctx context.Context, id string, params ...any) string {
	return settingOf(ctx).locale.T(id, params...)
}
