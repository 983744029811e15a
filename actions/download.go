package actions

import (
	"net/http"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// sendFile answers a download, unless its subject was refused. The browser itself has posted it, so
// a reason not to is told on the page that asked.
func (x *attempt) sendFile(refusal error) error {
	selection := panel.Selection{All: true}
	if x.selection != nil {
		selection = *x.selection
	} else if x.record != nil {
		selection = panel.Selection{Keys: []string{x.host.Source.Key(x.record)}}
	}
	if !selection.All {
		selection.Within = nil // The trash is not downloaded.
	}
	err := refusal
	if err == nil {
		err = x.download(x.c, selection)
	}
	if err == nil {
		return nil
	}
	status, reason := x.c.Explain(err)
	if refusal != nil && (status == http.StatusForbidden || status == http.StatusNotFound || status == http.StatusBadRequest) {
		return err
	}
	notice := themes.Notice{Title: reason, Color: themes.Warning}
	if status >= http.StatusInternalServerError {
		notice.Color = themes.Danger
	}
	x.c.Toast(notice)
	return x.c.Redirect(x.back)
}
