package panel

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/netip"
	"os"
	"reflect"
	"regexp"
	"strings"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel/storage"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/themes"
)

// Config configures a panel. Only Auth is required.
type Config struct {
	// Title names the panel in its top bar and in the browser. The default is "Tungsten".
	Title string
	// Path is where the panel is served. The default is "/admin", and "/" is allowed.
	Path string
	// Auth says who a visitor is, as auth.Passwords() does.
	Auth Auth
	// Theme is the panel's look, such as themes.Harbor.
	Theme themes.Theme
	// Languages are the tags of those that a user can choose, such as "de". The first holds until they
	// do, and on the public site. The default is all that there are messages for, English first.
	Languages []string
	// TimeZone is the zone in which times are shown, typed, filtered and
	// exported, until a user chooses their own. The default is UTC.
	TimeZone *time.Location
	// SystemDB holds Tungsten's own tables, whose names start with tungsten_.
	// By default they are created in the application's database.
	SystemDB *gorm.DB
	// Storage holds uploaded files. The default is the folder "uploads" in the
	// working directory, which is created with the first file.
	Storage storage.Storage
	// KeepUnusedFiles is how long a file stays that no record refers to, and so how
	// long an open form keeps an upload that is not saved. The default is 24 hours.
	KeepUnusedFiles time.Duration
	// Queue runs the jobs. The default runs Limits.RunningJobs of them at once, in this process.
	Queue Queue
	// KeepJobs is how long a job and its file stay after it has ended. The default is 72 hours.
	KeepJobs time.Duration
	// SecretKey signs what travels through the browser, and has at least 32
	// characters. The default is the variable TUNGSTEN_SECRET_KEY, or else a
	// random key that is kept in SystemDB.
	SecretKey string
	// TrustedProxies are the addresses or CIDR ranges whose X-Forwarded-For and
	// X-Forwarded-Proto headers are believed. By default none is.
	TrustedProxies []string
	// Signals are the defaults of every Signal, such as signal.MaxRows(5000).
	Signals []signal.Option
	// Limits bound what one request can ask for.
	Limits Limits
	// Logger receives failures. The default is slog.Default().
	Logger *slog.Logger
	// Output receives what the person who starts the program must read: the
	// address, and any set-up link. The default is os.Stdout.
	Output io.Writer
}

// Limits are the bounds of a request. A zero field takes its default.
type Limits struct {
	// SearchLength is the most characters in a search. The default is 500.
	SearchLength int
	// FormBytes is the largest body of a form post, without its files. The default is 4 MiB.
	FormBytes int
	// FileBytes is the largest uploaded file, unless its field says otherwise. The
	// default is 12 MiB.
	FileBytes int64
	// RepeaterItems is the most items in one repeater. All the repeaters of a form
	// together can hold ten times as many. The default is 500.
	RepeaterItems int
	// RepeaterDepth is how many repeaters can stand one inside another. The default is 5.
	RepeaterDepth int
	// Rules is the most rules in a table's query builder. The default is 100.
	Rules int
	// RuleDepth is how many levels those can have, the outermost included. The default is 5.
	RuleDepth int
	// TreeDepth is how many levels a tree can have, unless it declares its own. The default is 100.
	TreeDepth int
	// QueryTime is how long the queries of one page or one save may take. Exports
	// have no such limit. The default is 30 seconds.
	QueryTime time.Duration
	// FigureTime is how long a page waits for totals, badges and sums. Those that
	// take longer follow after the rows. The default is 100 milliseconds.
	FigureTime time.Duration
	// LiveRegions is how many pages, sidebars and components one browser can
	// follow at once. The default is 100.
	LiveRegions int
	// Notifications is how many stored notifications are kept for one user. A new one
	// past that removes the oldest, read or not. The default is 200.
	Notifications int
	// ExportRows is the most rows that a list's export buttons send at once, and BulkRecords the most
	// records that an action works through while the user waits. More make a job. The defaults are
	// 50,000 and 5,000.
	ExportRows, BulkRecords int
	// RunningJobs is how many jobs the default Queue runs at once. The default is 4.
	RunningJobs int
	// UserJobs is how many unfinished jobs one user can have. The default is 10.
	UserJobs int
}

func (l Limits) negative() bool {
	for _, limit := range reflect.ValueOf(l).Fields() {
		if limit.Int() < 0 {
			return true
		}
	}
	return false
}

const shortestSecret = 32

var validPath = regexp.MustCompile(`^(/[\w-][\w.-]*)*$`)

// withDefaults returns the configuration filled in, and all that is wrong with it.
func (c Config) withDefaults() (Config, []error) {
	c.Title = cmp.Or(c.Title, "Tungsten")
	c.Path = strings.TrimSuffix(cmp.Or(c.Path, "/admin"), "/")
	c.TimeZone = cmp.Or(c.TimeZone, time.UTC)
	c.SecretKey = cmp.Or(c.SecretKey, os.Getenv("TUNGSTEN_SECRET_KEY"))
	c.KeepUnusedFiles = cmp.Or(c.KeepUnusedFiles, 24*time.Hour)
	c.Logger = cmp.Or(c.Logger, slog.Default())
	c.Limits.SearchLength = cmp.Or(c.Limits.SearchLength, 500)
	c.Limits.FormBytes = cmp.Or(c.Limits.FormBytes, 4<<20)
	c.Limits.FileBytes = cmp.Or(c.Limits.FileBytes, 12<<20)
	c.Limits.RepeaterItems = cmp.Or(c.Limits.RepeaterItems, 500)
	c.Limits.RepeaterDepth = cmp.Or(c.Limits.RepeaterDepth, 5)
	c.Limits.Rules = cmp.Or(c.Limits.Rules, 100)
	c.Limits.RuleDepth = cmp.Or(c.Limits.RuleDepth, 5)
	c.Limits.TreeDepth = cmp.Or(c.Limits.TreeDepth, 100)
	c.Limits.QueryTime = cmp.Or(c.Limits.QueryTime, 30*time.Second)
	c.Limits.FigureTime = cmp.Or(c.Limits.FigureTime, 100*time.Millisecond)
	c.Limits.LiveRegions = cmp.Or(c.Limits.LiveRegions, 100)
	c.Limits.Notifications = cmp.Or(c.Limits.Notifications, 200)
	c.Limits.ExportRows = cmp.Or(c.Limits.ExportRows, 50_000)
	c.Limits.BulkRecords = cmp.Or(c.Limits.BulkRecords, 5_000)
	c.Limits.RunningJobs = cmp.Or(c.Limits.RunningJobs, 4)
	c.Limits.UserJobs = cmp.Or(c.Limits.UserJobs, 10)
	c.KeepJobs = cmp.Or(c.KeepJobs, 72*time.Hour)
	if c.Queue == nil {
		c.Queue = newLocalQueue(max(c.Limits.RunningJobs, 0))
	}
	if c.Output == nil {
		c.Output = os.Stdout
	}
	if c.Storage == nil {
		c.Storage = storage.Folder("uploads")
	}

	var wrong []error
	if c.Auth == nil {
		wrong = append(wrong, errors.New("the panel's Config.Auth is missing; auth.Passwords() gives it a login"))
	}
	if !validPath.MatchString(c.Path) {
		wrong = append(wrong, fmt.Errorf("the panel's Config.Path %q must start with a slash and hold only letters, digits, dots, dashes and underscores", c.Path))
	}
	if c.KeepUnusedFiles < 0 || c.KeepJobs < 0 {
		wrong = append(wrong, errors.New("the panel's Config.KeepUnusedFiles and Config.KeepJobs cannot be negative"))
	}
	if c.SecretKey != "" && len(c.SecretKey) < shortestSecret {
		wrong = append(wrong, fmt.Errorf("the secret key (Config.SecretKey or TUNGSTEN_SECRET_KEY) must have at least %d characters", shortestSecret))
	}
	if c.Limits.negative() {
		wrong = append(wrong, errors.New("the panel's Config.Limits cannot be negative"))
	}
	return c, wrong
}

func parseProxies(proxies []string) ([]netip.Prefix, error) {
	prefixes := make([]netip.Prefix, len(proxies))
	for i, proxy := range proxies {
		if address, err := netip.ParseAddr(proxy); err == nil {
			prefixes[i] = netip.PrefixFrom(address, address.BitLen())
		} else if prefixes[i], err = netip.ParsePrefix(proxy); err != nil {
			return nil, fmt.Errorf("%q in Config.TrustedProxies is neither an IP address nor a CIDR range", proxy)
		}
	}
	return prefixes, nil
}
