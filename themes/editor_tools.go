package themes

import "slices"

// editorTool is a button of an editor's toolbar. The scripts know it by its name.
type editorTool struct {
	name, message string
	// icon is empty for a tool that shows its glyph instead.
	icon, glyph string
	// keys is its shortcut, with "Mod" for Control or Command.
	keys string
	// group sets the tool apart from a neighbour of another group.
	group string
	// richOnly tools have no Markdown, or are the browser's own in a textarea.
	richOnly bool
}

var editorTools = []editorTool{
	{name: "bold", message: "editor.bold", icon: "bold", keys: "Mod+B", group: "marks"},
	{name: "italic", message: "editor.italic", icon: "italic", keys: "Mod+I", group: "marks"},
	{name: "underline", message: "editor.underline", icon: "underline", keys: "Mod+U", group: "marks", richOnly: true},
	{name: "strike", message: "editor.strike", icon: "strikethrough", group: "marks"},
	{name: "highlight", message: "editor.highlight", icon: "paint-brush", group: "marks", richOnly: true},
	{name: "subscript", message: "editor.subscript", glyph: "x₂", group: "marks", richOnly: true},
	{name: "superscript", message: "editor.superscript", glyph: "x²", group: "marks", richOnly: true},
	{name: "code", message: "editor.code", icon: "code-bracket", keys: "Mod+E", group: "marks"},
	{name: "link", message: "editor.link", icon: "link", keys: "Mod+K", group: "marks"},
	{name: "clear", message: "editor.clear", icon: "backspace", group: "marks", richOnly: true},
	{name: "h1", message: "editor.h1", icon: "h1", group: "headings"},
	{name: "h2", message: "editor.h2", icon: "h2", group: "headings"},
	{name: "h3", message: "editor.h3", icon: "h3", group: "headings"},
	{name: "bullet-list", message: "editor.bullet_list", icon: "list-bullet", group: "blocks"},
	{name: "numbered-list", message: "editor.numbered_list", icon: "numbered-list", group: "blocks"},
	{name: "quote", message: "editor.quote", icon: "chat-bubble-bottom-center-text", group: "blocks"},
	{name: "code-block", message: "editor.code_block", icon: "code-bracket-square", group: "blocks"},
	{name: "rule", message: "editor.rule", icon: "minus", group: "inserts"},
	{name: "table", message: "editor.table", icon: "table-cells", group: "inserts"},
	{name: "undo", message: "editor.undo", icon: "arrow-uturn-left", keys: "Mod+Z", group: "history"},
	{name: "redo", message: "editor.redo", icon: "arrow-uturn-right", keys: "Mod+Shift+Z", group: "history"},
}

// tableTools show while the caret is in a table.
var tableTools = []editorTool{
	{name: "add-row", message: "editor.add_row", icon: "plus"},
	{name: "add-column", message: "editor.add_column", icon: "plus"},
	{name: "delete-row", message: "editor.delete_row", icon: "minus"},
	{name: "delete-column", message: "editor.delete_column", icon: "minus"},
	{name: "delete-table", message: "editor.delete_table", icon: "trash"},
}

// RichTextTools returns the names of the tools that a [RichTextEditor] can have.
func RichTextTools() []string { return toolNames(true) }

// MarkdownTools returns the names of the tools that a [MarkdownEditor] can have.
func MarkdownTools() []string { return toolNames(false) }

func toolNames(rich bool) (names []string) {
	for _, tool := range editorTools {
		if rich || !tool.richOnly {
			names = append(names, tool.name)
		}
	}
	return names
}

// toolGroups returns the named tools in their order, split where their group changes.
func toolGroups(names []string) (groups [][]editorTool) {
	for _, name := range names {
		i := slices.IndexFunc(editorTools, func(tool editorTool) bool { return tool.name == name })
		if i < 0 {
			continue
		}
		if last := len(groups) - 1; last >= 0 && groups[last][0].group == editorTools[i].group {
			groups[last] = append(groups[last], editorTools[i])
		} else {
			groups = append(groups, []editorTool{editorTools[i]})
		}
	}
	return groups
}
