package panel_test

import (
	"net/http"
	"path"
	"regexp"
	"strings"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

var assetFolder = "/admin/-/assets/" + themes.AssetVersion() + "/"

func TestAPagesAssetsAreFingerprintedAndCachedForGood(t *testing.T) {
	site := serve(t, panel.Config{})
	var addresses []string
	for _, element := range site.User().Get("/admin").Find("link, script, img, use").EachIter() {
		address, _, _ := strings.Cut(element.AttrOr("href", element.AttrOr("src", "")), "#")
		addresses = append(addresses, address)
	}
	styles, _ := themes.Asset("panel.css")
	for _, font := range regexp.MustCompile(`[\w-]+\.woff2`).FindAllString(string(styles), -1) {
		addresses = append(addresses, assetFolder+font)
	}
	stranger, types := site.Stranger(), map[string]string{}
	for _, address := range addresses {
		name, fingerprinted := strings.CutPrefix(address, assetFolder)
		content, _ := themes.Asset(name)
		answer := stranger.Get(address).Expect(http.StatusOK)
		if !fingerprinted || answer.Body != string(content) {
			t.Errorf("%s is not a fingerprinted asset", address)
		}
		testdb.Equal(t, answer.Header.Get("Cache-Control"), "public, max-age=31536000, immutable")
		testdb.Equal(t, answer.Header.Values("Set-Cookie"), nil)
		types[path.Ext(name)] = answer.Header.Get("Content-Type")
	}
	testdb.Equal(t, types, map[string]string{
		".css": "text/css; charset=utf-8", ".js": "text/javascript; charset=utf-8", ".svg": "image/svg+xml", ".woff2": "font/woff2",
	})
}

func TestAnAssetUnderAnOldFingerprintIsServedButNotKept(t *testing.T) {
	answer := serve(t, panel.Config{}).Stranger().Get("/admin/-/assets/000000000000/panel.css").Expect(http.StatusOK)
	testdb.Equal(t, answer.Header.Get("Cache-Control"), "no-store")
}

func TestTextAssetsAreCompressedAndFontsAreNot(t *testing.T) {
	client := serve(t, panel.Config{}).Stranger()
	encoding := func(name, accepted string) string {
		return client.Get(assetFolder+name, "Accept-Encoding", accepted).Expect(http.StatusOK).Header.Get("Content-Encoding")
	}
	testdb.Equal(t, encoding("panel.js", "gzip"), "gzip")
	testdb.Equal(t, encoding("panel.js", "identity"), "")
	testdb.Equal(t, encoding("inter-latin-wght-normal.woff2", "gzip"), "")
}

func TestOnlyBundledFilesAreAssets(t *testing.T) {
	client := serve(t, panel.Config{}).Stranger()
	for _, name := range []string{"missing.js", "..%2Fmessages%2Fen.json", "%2E"} {
		testdb.Equal(t, client.Get(assetFolder+name).Expect(http.StatusNotFound).Header.Get("Cache-Control"), "no-store")
	}
}
