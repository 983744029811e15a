package jsonkeys

import (
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/tungsten-panel/tungsten/internal/model"
)

// name gives each key the plainest name and label that no other has.
func name(keys []Key) {
	names := distinct(keys,
		func(path []string) string { return Name(path, false) },
		func(path []string) string { return Name(path, true) })
	labels := distinct(keys, label, func(path []string) string { return strings.Join(path, ".") }, quoted)
	for i := range keys {
		keys[i].Name, keys[i].Label = names[i], labels[i]
	}
}

// distinct writes each key in the first way, and in the next while another is written alike or it is blank.
func distinct(keys []Key, ways ...func(path []string) string) []string {
	written, uses := make([]string, len(keys)), map[string]int{}
	for _, way := range ways {
		for i, key := range keys {
			if strings.TrimSpace(written[i]) == "" || uses[written[i]] > 1 {
				written[i] = way(key.Path)
			}
		}
		clear(uses)
		for _, text := range written {
			uses[text]++
		}
	}
	return written
}

// Name joins a path with dots. It writes as ~XX the bytes that would end a name in a list or in a
// filter's brackets, or be trimmed from it, and if asked the dots within a key. An empty key is a lone tilde.
func Name(path []string, escapeDots bool) string {
	var name strings.Builder
	for i, key := range path {
		if i > 0 {
			name.WriteByte('.')
		}
		if key == "" {
			name.WriteByte('~')
		}
		start, end := len(key)-len(strings.TrimLeftFunc(key, unicode.IsSpace)), len(strings.TrimRightFunc(key, unicode.IsSpace))
		for at, r := range key {
			if at >= start && at < end && !strings.ContainsRune(",[]~", r) && !unicode.IsControl(r) && (r != '.' || !escapeDots) {
				name.WriteRune(r)
				continue
			}
			for _, b := range []byte(string(r)) {
				fmt.Fprintf(&name, "~%02X", b)
			}
		}
	}
	return name.String()
}

// Paths returns the paths that a name could stand for, since a dot may be part of a key.
func Paths(name string) (paths [][]string) {
	const mostDots = 5
	if strings.Count(name, ".") > mostDots {
		return nil
	}
	var split func(before []string, rest string)
	split = func(before []string, rest string) {
		if key, ok := unescape(rest); ok {
			paths = append(paths, append(slices.Clip(before), key))
		}
		for at, r := range rest {
			if r != '.' || len(before) == Depth-1 {
				continue
			}
			if key, ok := unescape(rest[:at]); ok {
				split(append(slices.Clip(before), key), rest[at+1:])
			}
		}
	}
	split(nil, name)
	return paths
}

func unescape(written string) (key string, ok bool) {
	if written == "~" {
		return "", true
	}
	key, err := url.PathUnescape(strings.NewReplacer("%", "%25", "~", "%").Replace(written))
	return key, err == nil && key != "" && len(key) <= longestKey && model.Storable(key)
}

// Named returns the key that has a name, or would have it beside a nested key, under that name.
func Named(keys []Key, name string) (Key, bool) {
	for _, key := range keys {
		if key.Name == name || Name(key.Path, true) == name {
			key.Name = name
			return key, true
		}
	}
	return Key{}, false
}

func label(path []string) string { return model.Capital(model.Noun(strings.Join(path, " "))) }

func quoted(path []string) string {
	keys := make([]string, len(path))
	for i, key := range path {
		keys[i] = strconv.Quote(key)
	}
	return strings.Join(keys, ".")
}
