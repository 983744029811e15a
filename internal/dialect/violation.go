package dialect

import (
	"errors"
	"reflect"
	"regexp"
	"strings"

	"gorm.io/gorm"
)

// Rule is the kind of rule that a database refused to break.
type Rule int

// The rules that a user's input can break.
const (
	Unique Rule = iota + 1
	NotNull
	ForeignKey
	Check
	TooLong
	OutOfRange
	// BadValue is a value that the column's type or character set cannot hold.
	BadValue
)

// Violation is a database error that the data caused.
type Violation struct {
	Rule Rule
	// Columns and Constraint hold as much as the database said.
	Columns    []string
	Constraint string
}

// Violated reads err as a violation. It goes by codes and messages rather than
// by the drivers' error types, so that it links no driver into a program.
func (d Dialect) Violated(err error) (Violation, bool) {
	if err == nil {
		return Violation{}, false
	}
	var v Violation
	switch d {
	case SQLite:
		v = sqliteViolation(err.Error())
	case Postgres:
		v = postgresViolation(err)
	case MySQL:
		v = mysqlViolation(err.Error())
	}
	return v, v.Rule != 0
}

var (
	sqliteFailure = regexp.MustCompile(`(UNIQUE|NOT NULL|CHECK|FOREIGN KEY) constraint failed(?:: (.*?))?(?: \(\d+\))?$`)
	sqliteRules   = map[string]Rule{"UNIQUE": Unique, "NOT NULL": NotNull, "CHECK": Check, "FOREIGN KEY": ForeignKey}
)

func sqliteViolation(message string) Violation {
	match := sqliteFailure.FindStringSubmatch(message)
	if match == nil {
		// database/sql refuses this itself, before SQLite sees it.
		if strings.Contains(message, "uint64 values with high bit set") {
			return Violation{Rule: OutOfRange}
		}
		return Violation{}
	}
	v := Violation{Rule: sqliteRules[match[1]], Constraint: match[2]}
	if v.Rule == Unique || v.Rule == NotNull {
		for name := range strings.SplitSeq(match[2], ", ") {
			if _, column, ok := strings.Cut(name, "."); ok {
				v.Columns = append(v.Columns, column)
			}
		}
	}
	return v
}

var (
	postgresKey   = regexp.MustCompile(`\((.+?)\)=\(`)
	postgresRules = map[string]Rule{
		"23505": Unique, "23502": NotNull, "23503": ForeignKey, "23001": ForeignKey, "23514": Check, "23P01": Check,
		"22001": TooLong, "22003": OutOfRange, "22008": OutOfRange,
		"22P02": BadValue, "22007": BadValue, "22021": BadValue, "22P05": BadValue,
	}
)

func postgresViolation(err error) Violation {
	var failure interface{ SQLState() string }
	if !errors.As(err, &failure) {
		// The driver refuses these itself, before the server sees them.
		if message := err.Error(); strings.Contains(message, "imum value for int") {
			return Violation{Rule: OutOfRange}
		}
		return Violation{}
	}
	detail := func(name string) string {
		if value := reflect.Indirect(reflect.ValueOf(failure)); value.Kind() == reflect.Struct {
			if field := value.FieldByName(name); field.Kind() == reflect.String {
				return field.String()
			}
		}
		return ""
	}
	v := Violation{Rule: postgresRules[failure.SQLState()], Constraint: detail("ConstraintName")}
	if column := detail("ColumnName"); column != "" {
		v.Columns = []string{column}
	} else if key := postgresKey.FindStringSubmatch(detail("Detail")); key != nil && v.Rule != Check {
		v.Columns = namesIn(tokens(key[1])) // An index may be on lower(email).
	}
	return v
}

var (
	mysqlNumber = regexp.MustCompile(`Error (\d+)(?: \(\w+\))?: `)
	mysqlRules  = map[string]Rule{
		"1062": Unique, "1048": NotNull, "1364": NotNull, "1451": ForeignKey, "1452": ForeignKey,
		"3819": Check, "4025": Check, "1406": TooLong, "1264": OutOfRange,
		"1265": BadValue, "1267": BadValue, "1270": BadValue, "1271": BadValue, "1292": BadValue,
		"1366": BadValue, "3140": BadValue, "3988": BadValue,
	}
	mysqlConstraint = regexp.MustCompile("for key '(?:[^'.]+\\.)?([^']+)'$|(?i:constraint) [`']([^`']+)")
	mysqlColumns    = regexp.MustCompile("FOREIGN KEY \\((.+?)\\)|(?:[cC]olumn|Field) (?:`[^`]*`\\.)*[`']([^`']+)")
)

func mysqlViolation(message string) Violation {
	number := mysqlNumber.FindStringSubmatch(message)
	if number == nil {
		return Violation{}
	}
	v := Violation{Rule: mysqlRules[number[1]]}
	if match := mysqlConstraint.FindStringSubmatch(message); match != nil {
		v.Constraint = match[1] + match[2]
	}
	if match := mysqlColumns.FindStringSubmatch(message); match != nil && v.Rule != Unique {
		v.Columns = splitNames(match[1] + match[2])
	}
	return v
}

func splitNames(list string) []string {
	names := strings.Split(list, ", ")
	for i, name := range names {
		names[i] = strings.Trim(name, "`\"")
	}
	return names
}

// Deadlocked reports whether the database undid a transaction so that another
// could go on. Running it again is safe.
func (d Dialect) Deadlocked(err error) bool {
	var failure interface{ SQLState() string }
	if errors.As(err, &failure) {
		return failure.SQLState() == "40P01"
	}
	if d != MySQL || err == nil {
		return false
	}
	number := mysqlNumber.FindStringSubmatch(err.Error())
	return number != nil && number[1] == "1213"
}

// Try runs a read that compares columns with a user's text. It reports false if
// a column cannot even hold that text, as one of an enum type, a UUID or a narrow
// character set may not. If db is a transaction, it stays usable.
func (d Dialect) Try(db *gorm.DB, read func() error) (possible bool, err error) {
	const savepoint = "SAVEPOINT tungsten_try"
	_, inTransaction := db.Statement.ConnPool.(gorm.TxCommitter)
	guarded := d == Postgres && inTransaction
	if guarded {
		if err := db.Exec(savepoint).Error; err != nil {
			return false, err
		}
	}
	err = read()
	switch v, _ := d.Violated(err); {
	case err != nil && v.Rule != BadValue:
		return false, err
	case !guarded:
		return err == nil, nil
	case err != nil:
		return false, db.Exec("ROLLBACK TO " + savepoint).Error
	default:
		return true, db.Exec("RELEASE " + savepoint).Error
	}
}
