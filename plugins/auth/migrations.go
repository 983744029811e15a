package auth

import "github.com/tungsten-panel/tungsten/panel/migrate"

var migrations = migrate.Set{Name: "auth", Steps: []migrate.Step{
	migrate.Tables(&user{}, &session{}, &token{}),
}}

// Times are Unix times, which compare alike on every database and driver.

type user struct {
	ID    string `gorm:"column:id;primaryKey;size:32"`
	Email string `gorm:"column:email;size:254;not null;uniqueIndex:tungsten_users_email"`
	Name  string `gorm:"column:name;not null"`
	// PasswordHash is empty for the demo account.
	PasswordHash string `gorm:"column:password_hash;not null"`
	Created      int64  `gorm:"column:created;autoCreateTime"`
}

func (user) TableName() string { return "tungsten_users" }

// session holds a hash of the cookie, so that a copy of the table signs nobody in.
type session struct {
	Hash    string `gorm:"column:hash;primaryKey;size:64"`
	UserID  string `gorm:"column:user_id;size:32;not null;index:tungsten_sessions_user"`
	Expires int64  `gorm:"column:expires;not null"`
}

func (session) TableName() string { return "tungsten_sessions" }

// token is the hash of a link that works once.
type token struct {
	Hash    string `gorm:"column:hash;primaryKey;size:64"`
	Purpose string `gorm:"column:purpose;size:32;not null"`
	Expires int64  `gorm:"column:expires;not null"`
}

func (token) TableName() string { return "tungsten_tokens" }
