// Package filetype tells a file's media type from its content, and knows which
// types a browser can safely be given.
package filetype

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/gabriel-vasile/mimetype"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// HeadBytes is how much of a file [Detect] needs.
const HeadBytes = 8 << 10

// SVG is the one type of image that can hold scripts.
const SVG = "image/svg+xml"

const unknown = "application/octet-stream"

// Pictures are the images that every browser shows and that run nothing.
var Pictures = []string{"image/png", "image/jpeg", "image/gif", "image/webp", "image/avif"}

// IsPicture reports whether the type is one of [Pictures].
func IsPicture(mediaType string) bool { return slices.Contains(Pictures, mediaType) }

var plainTexts = map[string]string{".txt": "text/plain", ".csv": "text/csv", ".tsv": "text/tab-separated-values", ".md": "text/markdown"}

// alike holds, for a type, those that the start of a file cannot tell from it, by their
// extensions. A CSV file with semicolons is plain text, and a workbook is a ZIP archive.
var alike = map[string]map[string]string{
	"text/plain": plainTexts, "text/csv": plainTexts, "text/tab-separated-values": plainTexts,
	"application/zip": {
		".docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
		".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
		".pptx": "application/vnd.openxmlformats-officedocument.presentationml.presentation",
	},
	"application/x-ole-storage": {".doc": "application/msword", ".xls": "application/vnd.ms-excel", ".ppt": "application/vnd.ms-powerpoint"},
}

// Detect returns the type of a file that starts with head, and that type's extension.
// The file's name counts only between types that its content cannot tell apart.
func Detect(head []byte, name string) (mediaType, extension string) {
	detected := mimetype.Detect(head)
	if isText(detected) {
		// A byte-order mark hides that a text is JSON, XML or SVG.
		decoded, _, _ := transform.Bytes(unicode.BOMOverride(transform.Nop), head)
		if inner := mimetype.Detect(decoded); isText(inner) {
			detected = inner
		}
	}
	if parent := detected.Parent(); parent != nil && parent.Is("image/png") {
		detected = parent // An animated PNG is a PNG to its owner.
	}
	mediaType, _, _ = strings.Cut(detected.String(), ";")
	named := strings.ToLower(path.Ext(name))
	if refined := alike[mediaType][named]; refined != "" {
		return refined, named
	}
	return mediaType, detected.Extension()
}

func isText(m *mimetype.MIME) bool { return m != nil && (m.Is("text/plain") || isText(m.Parent())) }

// Matches reports whether a type fits one of patterns, such as "image/*". No pattern means any.
func Matches(mediaType string, patterns []string) bool {
	return len(patterns) == 0 || slices.ContainsFunc(patterns, func(pattern string) bool {
		if family, wild := strings.CutSuffix(pattern, "*"); wild {
			return strings.HasPrefix(mediaType, family)
		}
		known := mimetype.Lookup(mediaType)
		return pattern == mediaType || known != nil && known.Is(pattern)
	})
}

var families = []string{"application/*", "audio/*", "font/*", "image/*", "model/*", "text/*", "video/*"}

// CheckPatterns refuses a pattern that no file could match.
func CheckPatterns(patterns []string) error {
	for _, pattern := range patterns {
		if !slices.Contains(families, pattern) && extensionOf(pattern) == "" {
			return fmt.Errorf("%q is not a media type that a file's content shows; write one such as \"application/pdf\" or \"image/*\"", pattern)
		}
	}
	return nil
}

func extensionOf(mediaType string) string {
	for extension, text := range plainTexts {
		if text == mediaType {
			return extension
		}
	}
	if known := mimetype.Lookup(mediaType); known != nil {
		return known.Extension()
	}
	return ""
}

// Accept returns patterns for the attribute of a file input. It adds their extensions,
// since systems differ in the types that they give to files.
func Accept(patterns []string) string {
	accepted := slices.Clone(patterns)
	for _, pattern := range patterns {
		if extension := extensionOf(pattern); extension != "" {
			accepted = append(accepted, extension)
		}
	}
	return strings.Join(accepted, ",")
}

// Describe names patterns for people, such as "PDF, image".
func Describe(patterns []string) string {
	names := make([]string, len(patterns))
	for i, pattern := range patterns {
		if names[i] = strings.ToUpper(strings.TrimPrefix(extensionOf(pattern), ".")); names[i] == "" {
			names[i] = strings.TrimSuffix(pattern, "/*")
		}
	}
	return strings.Join(names, ", ")
}

// Harmless returns the type under which to serve a file. Whatever a page could load as
// a script, a style sheet or a document of its own origin becomes plain bytes. An SVG
// keeps its type, without which no img element would show it.
func Harmless(mediaType string) string {
	if Matches(mediaType, []string{"image/*", "audio/*", "video/*", "application/pdf"}) {
		return mediaType
	}
	return unknown
}
