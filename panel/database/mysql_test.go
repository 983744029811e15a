package database_test

import (
	"crypto/tls"
	"errors"
	"io"
	"net"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testdb"
)

// greeting is the first packet of a MySQL server that offers TLS: its length,
// protocol, version, connection number, salt and abilities.
const greeting = "\x2f\x00\x00\x00" + "\x0a" + "8\x00" + "\x01\x00\x00\x00" + "saltsalt\x00" +
	"\xff\xff\x2d\x02\x00\x00\x00\x15" + "\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00" + "saltsaltsalt\x00"

func TestMySQLOverTLSExpectsTheCertificateOfTheURLsHost(t *testing.T) {
	listener, asked := listen(t), make(chan string, 1)
	go func() {
		var name string
		defer func() { asked <- name }()
		conn, err := listener.Accept()
		if err != nil {
			return
		}
		defer func() { _ = conn.Close() }()
		_, _ = io.WriteString(conn, greeting)
		_, _ = io.CopyN(io.Discard, conn, 36) // The request to switch to TLS.
		_ = tls.Server(conn, &tls.Config{GetCertificate: func(hello *tls.ClientHelloInfo) (*tls.Certificate, error) {
			name = hello.ServerName
			return nil, errors.New("no certificate")
		}}).HandshakeContext(t.Context())
	}()
	_, port, _ := net.SplitHostPort(listener.Addr().String())
	t.Log(refusal(t, "mysql://kim:"+password+"@localhost:"+port+"/shop?tls=true"))
	testdb.Must(t, listener.Close())
	testdb.Equal(t, <-asked, "localhost")
}
