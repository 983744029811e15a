package themes

import (
	"context"
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"io/fs"
	"sync"
)

//go:embed dist
var dist embed.FS

// Asset returns a bundled file, such as "panel.css".
func Asset(name string) (content []byte, ok bool) {
	content, err := dist.ReadFile("dist/" + name)
	return content, err == nil
}

// AssetVersion is a fingerprint of all assets. Served under a path that holds
// it, they can be cached for ever.
func AssetVersion() string { return assetVersion() }

var assetVersion = sync.OnceValue(func() string {
	hash := sha256.New()
	entries, _ := fs.ReadDir(dist, "dist")
	for _, entry := range entries {
		content, _ := Asset(entry.Name())
		hash.Write(content)
	}
	return hex.EncodeToString(hash.Sum(nil)[:6])
})

func assetURL(ctx context.Context, name string) string { return settingOf(ctx).AssetPath + "/" + name }
