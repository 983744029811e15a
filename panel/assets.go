package panel

import (
	"path"
	"sync"

	"github.com/tungsten-panel/tungsten/themes"
)

// A dash is never a slug or a record's key, so it marks the routes that are not pages.
const assetRoute = "/-/assets/:version/:name"

func (p *Panel) assetPath() string { return p.config.Path + "/-/assets/" + themes.AssetVersion() }

// assetTypes is spelled out because the system's own list varies by machine.
var assetTypes = map[string]string{
	".css": "text/css; charset=utf-8", ".js": "text/javascript; charset=utf-8",
	".svg": "image/svg+xml", ".txt": "text/plain; charset=utf-8", ".woff2": "font/woff2",
}

var compressedAssets sync.Map

func (p *Panel) serveAsset(c *Context) error {
	name := c.Param("name")
	content, ok := themes.Asset(name)
	if !ok {
		return ErrNotFound
	}
	c.SetHeader("Cache-Control", "public, max-age=31536000, immutable")
	if c.Param("version") != themes.AssetVersion() {
		// A page from before an upgrade is asking. It must not keep the answer.
		c.SetHeader("Cache-Control", "no-store")
	}
	if path.Ext(name) != ".woff2" && c.acceptsGzip() {
		known, _ := compressedAssets.Load(name)
		compressed, ok := known.([]byte)
		if !ok {
			compressed = compress(content)
			compressedAssets.Store(name, compressed)
		}
		content = compressed
		c.SetHeader("Content-Encoding", "gzip")
	}
	c.send(assetTypes[path.Ext(name)], content)
	return nil
}
