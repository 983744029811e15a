package panel

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"sync"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/themes"
)

const assetRoute = "/assets/:version/:name"

// assetTypes is spelled out because the system's own list varies by machine.
var assetTypes = map[string]string{
	".css": "text/css; charset=utf-8", ".js": "text/javascript; charset=utf-8", ".txt": "text/plain; charset=utf-8",
	".svg": "image/svg+xml", ".png": "image/png", ".jpg": "image/jpeg", ".webp": "image/webp", ".ico": "image/x-icon", ".woff2": "font/woff2",
}

type asset struct {
	content    []byte
	compressed func() []byte
}

func newAsset(content []byte) *asset {
	return &asset{content, sync.OnceValue(func() []byte {
		// It is done once, so it can take the time for a tenth less than a page's compression gives.
		var out bytes.Buffer
		writer, _ := gzip.NewWriterLevel(&out, gzip.BestCompression) // Only a level that does not exist fails.
		_, _ = writer.Write(content)                                 // A bytes.Buffer takes everything.
		_ = writer.Close()
		return out.Bytes()
	})}
}

// Assets adds the files at the top of a folder to the panel. Every page links the
// .css files, and loads the .js files as modules, once until it is reloaded.
// Those can refer to the other files by name: fonts, images and text.
func Assets(files fs.FS) Plugin { return &assetFolder{files: files, declared: declare.Here()} }

// SiteAssets is [Assets] for the pages of the public site.
func SiteAssets(files fs.FS) Plugin {
	return &assetFolder{files: files, site: true, declared: declare.Here()}
}

type assetFolder struct {
	files    fs.FS
	site     bool
	declared declare.Site
}

func (f *assetFolder) Register(r *Registry) error {
	a := &r.panel.inner
	if f.site {
		a = &r.panel.site
	}
	if err := a.add(f.files); err != nil {
		return f.declared.Errorf("cannot add the assets: %w", err)
	}
	return nil
}

func (a *area) add(files fs.FS) error {
	entries, err := fs.ReadDir(files, ".")
	if err != nil {
		return err
	}
	for _, entry := range entries {
		name, kind := entry.Name(), path.Ext(entry.Name())
		if _, builtIn := themes.Asset(name); builtIn || a.assets[name] != nil {
			return fmt.Errorf("the name %s is taken", name)
		}
		if entry.IsDir() || assetTypes[kind] == "" || !validPath.MatchString("/"+name) {
			return fmt.Errorf("%s is not a plainly named file that ends in one of %v; fs.Sub reaches into a folder", name, slices.Sorted(maps.Keys(assetTypes)))
		}
		content, err := fs.ReadFile(files, name)
		if err != nil {
			return err
		}
		if a.put(name, content); kind == ".css" || kind == ".js" {
			a.files = append(a.files, name)
		}
	}
	return nil
}

// dress adds a theme's rules to the style sheet, which spares a page a request and any flash of another look.
func (a *area) dress(theme themes.Theme) (wrong []error) {
	rules, err := theme.CSS()
	for _, name := range theme.Files() {
		if a.assets[name] == nil {
			wrong = append(wrong, fmt.Errorf("the theme names the file %q, which is in no folder that was given to panel.Assets", name))
		}
	}
	if builtIn, _ := themes.Asset(styleSheet); rules != "" {
		a.put(styleSheet, slices.Concat(builtIn, []byte(rules)))
	}
	return append(wrong, err)
}

const styleSheet = "panel.css"

func (a *area) put(name string, content []byte) {
	if a.assets == nil {
		a.assets = map[string]*asset{}
	}
	a.assets[name] = newAsset(content)
}

// fingerprint tells the areas apart too, so that a link from one to the other
// loads a whole page.
func (a *area) fingerprint() {
	defer func() { a.assetPath = a.own + "/assets/" + a.version }()
	if a.version = themes.AssetVersion(); a.assets == nil && a.own != sitePrefix {
		return
	}
	hash := sha256.New()
	_, _ = fmt.Fprint(hash, a.version, a.own)
	for _, name := range slices.Sorted(maps.Keys(a.assets)) {
		_, _ = fmt.Fprintf(hash, "%q%q", name, a.assets[name].content)
	}
	a.version = hex.EncodeToString(hash.Sum(nil)[:6])
}

// builtInAssets holds the assets of the package themes that have been asked for.
var builtInAssets sync.Map

func (a *area) asset(name string) *asset {
	if own := a.assets[name]; own != nil {
		return own
	}
	known, ok := builtInAssets.Load(name)
	if !ok {
		content, exists := themes.Asset(name)
		if !exists {
			return nil
		}
		known, _ = builtInAssets.LoadOrStore(name, newAsset(content))
	}
	builtIn, _ := known.(*asset)
	return builtIn
}

func serveAsset(c *Context) error {
	found := c.area().asset(c.Param("name"))
	if found == nil {
		return ErrNotFound
	}
	c.SetHeader("Cache-Control", "public, max-age=31536000, immutable")
	if c.Param("version") != c.area().version {
		// A page from before an upgrade is asking. It must not keep the answer.
		c.SetHeader("Cache-Control", "no-store")
	}
	content, kind := found.content, path.Ext(c.Param("name"))
	if slices.Contains([]string{".css", ".js", ".txt", ".svg"}, kind) && c.acceptsGzip() {
		content = found.compressed()
		c.SetHeader("Content-Encoding", "gzip")
	}
	c.Send(assetTypes[kind], content)
	return nil
}
