package panel_test

import (
	"encoding/base64"
	"net/http"
	"strings"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
)

// notary signs the number 42 at /sign/PURPOSE, and reads it at /verify/PURPOSE/SIGNED.
var notary = []panel.Plugin{
	onRoute(panel.Route{Method: http.MethodGet, Path: "/sign/:purpose", Public: true, Handle: func(c *panel.Context) error {
		signed, err := c.Sign(c.Param("purpose"), 42)
		c.SetHeader("Signed", signed)
		return err
	}}),
	onRoute(panel.Route{Method: http.MethodGet, Path: "/verify/:purpose/:signed", Public: true, Handle: func(c *panel.Context) error {
		var value int
		if !c.Verify(c.Param("purpose"), c.Param("signed"), &value) {
			return panel.ErrForbidden
		}
		return c.JSON(value)
	}}),
}

func TestASignedValueHoldsOnlyUnchangedForItsUserAndPurpose(t *testing.T) {
	site := serve(t, panel.Config{}, notary...)
	client := site.User()
	signed := client.Get("sign/cart").Header.Get("Signed")
	testdb.Equal(t, client.Get("verify/cart/"+signed).Expect(http.StatusOK).Body, "42")

	payload, signature, _ := strings.Cut(signed, ".")
	altered := base64.RawURLEncoding.EncodeToString([]byte("43")) + "." + signature
	for _, path := range []string{"till/" + signed, "cart/" + altered, "cart/" + payload, "cart" + payload[:1] + "/" + signed[1:]} {
		client.Get("verify/" + path).Expect(http.StatusForbidden)
	}
	site.User().Get("verify/cart/" + signed).Expect(http.StatusForbidden)
	site.Stranger().Get("verify/cart/" + signed).Expect(http.StatusForbidden)
}

func signedByOneHoldsAt(one, other *testpanel.Site) bool {
	const browser = "tungsten_csrf=the-same-browser"
	signed := one.Stranger().Get("sign/cart", "Cookie", browser).Header.Get("Signed")
	return other.Stranger().Get("verify/cart/"+signed, "Cookie", browser).Status == http.StatusOK
}

func TestInstancesShareAKeyThroughTheirDatabase(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		first := testpanel.Start(t, db, panel.Config{}, notary...)
		testdb.Equal(t, signedByOneHoldsAt(first, testpanel.Start(t, db, panel.Config{}, notary...)), true)
		testdb.Equal(t, signedByOneHoldsAt(first, testpanel.Start(t, db, panel.Config{Path: "/other"}, notary...)), false)
		testdb.Equal(t, signedByOneHoldsAt(first, serve(t, panel.Config{}, notary...)), false)
	})
}

func TestTheKeyComesFromTheConfigurationOrElseTheEnvironment(t *testing.T) {
	key := strings.Repeat("k", 32)
	configured := serve(t, panel.Config{SecretKey: key}, notary...)
	t.Setenv("TUNGSTEN_SECRET_KEY", key)
	testdb.Equal(t, signedByOneHoldsAt(configured, serve(t, panel.Config{}, notary...)), true)
	testdb.Equal(t, signedByOneHoldsAt(configured, serve(t, panel.Config{SecretKey: key + "2"}, notary...)), false)
}
