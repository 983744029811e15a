package auth

import (
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"runtime"
	"runtime/metrics"
	"strings"

	"golang.org/x/crypto/argon2"
)

// cost is argon2id's memory in KiB, passes and lanes.
type cost struct {
	memory, passes uint32
	lanes          uint8
}

const (
	costFormat = "m=%d,t=%d,p=%d"
	keyLength  = 32
)

var currentCost = cost{memory: 19 << 10, passes: 2, lanes: 1}

// hashing bounds the memory that a flood of logins can take.
var hashing = make(chan struct{}, runtime.GOMAXPROCS(0))

func (c cost) derive(password string, salt []byte) []byte {
	hashing <- struct{}{}
	defer func() { <-hashing }()
	defer c.reclaim()
	return argon2.IDKey([]byte(password), salt, c.passes, c.memory, c.lanes, keyLength)
}

// reclaim collects a hash's memory at once if that is much of the heap. Otherwise the
// collector would count it as in use, and let the heap grow to twice that.
func (c cost) reclaim() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	if metrics.Read(live); live[0].Value.Uint64() < 3*uint64(c.memory)<<10 {
		runtime.GC()
	}
}

// hashPassword writes the PHC string that other argon2 libraries read too.
func hashPassword(password string) string {
	salt := make([]byte, 16)
	_, _ = rand.Read(salt) // It never fails.
	encode := base64.RawStdEncoding.EncodeToString
	return fmt.Sprintf("$argon2id$v=%d$"+costFormat+"$%s$%s", argon2.Version,
		currentCost.memory, currentCost.passes, currentCost.lanes, encode(salt), encode(currentCost.derive(password, salt)))
}

// checkPassword takes as long for a missing or unreadable hash as for a real
// one, so that the time of a reply does not show which accounts exist.
func checkPassword(password, hash string) bool {
	stored, salt, key, ok := parseHash(hash)
	if !ok {
		currentCost.derive(password, make([]byte, 16))
		return false
	}
	return subtle.ConstantTimeCompare(stored.derive(password, salt), key) == 1
}

func parseHash(hash string) (c cost, salt, key []byte, ok bool) {
	parts := strings.Split(hash, "$")
	if len(parts) != 6 || parts[1] != "argon2id" {
		return c, nil, nil, false
	}
	_, costErr := fmt.Sscanf(parts[3], costFormat, &c.memory, &c.passes, &c.lanes)
	salt, saltErr := base64.RawStdEncoding.DecodeString(parts[4])
	key, keyErr := base64.RawStdEncoding.DecodeString(parts[5])
	return c, salt, key, costErr == nil && saltErr == nil && keyErr == nil && c.passes > 0 && c.lanes > 0
}
