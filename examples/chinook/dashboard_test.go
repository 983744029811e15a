package main

import (
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
)

func dashboardFigures(t *testing.T, admin *testpanel.Client) {
	page := admin.Get("/admin")
	testdb.Equal(t, page.Widget("years").Numbers(), []string{"2021 | $449.46", "2022 | $481.45", "2023 | $469.58", "2024 | $477.53", "2025 | $450.58"})
	countries := page.Widget("countries")
	testdb.Equal(t, countries.Numbers()[0], "USA | $523.06")
	testdb.Equal(t, countries.Click("tbody a").Text("#list-summary .tg-summary"), "Sum $523.06")
	testdb.Equal(t, []string{page.Widget("revenue").Text("strong"), page.Widget("sold").Text("strong")}, []string{"$2,328.60", "2,240"})
	testdb.Equal(t, page.Widget("genres").Numbers()[0], "Rock | 835")
	testdb.Equal(t, len(page.Widget("months").Numbers()), 60)
}
