// Package spelling says what people's spellings of numbers, dates and truth
// values mean.
//
// Some spellings have two meanings: 1,234 and 03/04/2025. Those are decided for
// a whole column, from the cells that can be read only one way:
//
//	var numbers spelling.Numbers
//	for _, cell := range column {
//		numbers.See(cell)
//	}
//	mark, example := numbers.Mark()
//	if mark == "" && example != "" {
//		// Nothing in the column says what example means. Ask.
//	}
//	plain, ok := spelling.Number(column[0], mark)
//
// [Dates] and [Date] work in the same way. A cell with two meanings is refused
// until the caller says which.
package spelling
