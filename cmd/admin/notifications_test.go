package main

import (
	"net/http"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func TestTheSampleNotificationsComeOnceAndTheirLinksWork(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	succeeds(t, admin(t, folder, "seed", "--orders=300"))
	for range 2 {
		server := admin(t, folder, anyPort)
		client := signInAsPrinted(server)
		page := client.Get("-/notifications").Expect(http.StatusOK)
		testdb.Equal(t, page.Text("#tg-bell-button .tg-bell-count"), "4")
		for _, link := range page.Find(".tg-notification a").EachIter() {
			client.Get(link.AttrOr("href", "")).Expect(http.StatusOK)
		}
		server.Interrupt()
		succeeds(t, server)
	}
}
