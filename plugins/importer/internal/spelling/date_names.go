package spelling

import "strings"

// The names are in English, German, French, Spanish, Italian, Portuguese and
// Dutch. No abbreviation means one month or day in one, and another in another.
var (
	months = numbered(
		"january jan januar jänner jän janvier janv enero ene gennaio gen janeiro januari",
		"february feb februar febr février févr fév febrero febbraio fevereiro februari",
		"march mar märz maerz mär mrz mars marzo março maart mrt",
		"april apr avril avr abril abr aprile",
		"may mai mayo maggio mag maio mei",
		"june jun juni juin junio giugno giu junho",
		"july jul juli juillet juil julio luglio lug julho",
		"august aug août aoû agosto ago augustus",
		"september sep sept septembre septiembre setiembre settembre set setembro",
		"october oct oktober okt octobre octubre ottobre ott outubro out",
		"november nov novembre noviembre novembro",
		"december dec dezember dez décembre diciembre dic dicembre dezembro",
	)
	// weekdays count from Sunday, which is 1.
	weekdays = numbered(
		"sunday sun sonntag so dimanche dim domingo dom domenica zondag zo",
		"monday mon montag mo lundi lun lunes lunedì segunda seg maandag ma",
		"tuesday tue tues dienstag di mardi mar martes martedì terça ter dinsdag",
		"wednesday wed mittwoch mi mercredi mer miércoles mié mercoledì quarta qua woensdag wo",
		"thursday thu thur thurs donnerstag do jeudi jeu jueves jue giovedì gio quinta qui donderdag",
		"friday fri freitag fr vendredi ven viernes vie venerdì sexta sex vrijdag vr",
		"saturday sat samstag sonnabend sa samedi sam sábado sáb sabato zaterdag za",
	)
	// fillers add nothing to a date: the 3rd of April, 3 de abril, quinta-feira.
	fillers = numbered("st nd rd th the of den er le de del º feira")
)

// numbered maps each folded word to the number of its list, from 1.
func numbered(lists ...string) map[string]int {
	numbers := map[string]int{}
	for i, list := range lists {
		for word := range strings.FieldsSeq(list) {
			numbers[Fold(word)] = i + 1
		}
	}
	return numbers
}
