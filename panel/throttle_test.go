package panel_test

import (
	"net/http"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
)

func TestThrottleCountsForEachAddressAndSubject(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		throttle := panel.Throttle{Name: "try", Limit: 2, Window: time.Hour}
		visitor := testpanel.Start(t, db, panel.Config{TrustedProxies: []string{"127.0.0.1"}}, onRoute(panel.Route{
			Method: http.MethodGet, Path: "/try", Site: true, Public: true,
			Handle: func(c *panel.Context) error { return throttle.Admit(c, c.QueryValue("subject")) },
		})).Stranger()
		visitor.Get("/try").Expect(200)
		visitor.Get("/try").Expect(200)
		refused := visitor.Get("/try").Expect(429)
		testdb.Contains(t, refused.Text("main"), "The limit of 2 attempts is reached")
		testdb.Equal(t, len(refused.Header.Get("Retry-After")), len("3600"))
		visitor.Get("/try?subject=other").Expect(200)
		visitor.Get("/try", "X-Forwarded-For", "192.0.2.1").Expect(200)
		testdb.Must(t, db.Exec("UPDATE tungsten_attempts SET expires = expires - 3600").Error)
		visitor.Get("/try").Expect(200)
	})
}
