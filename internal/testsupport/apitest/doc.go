// Package apitest holds the tests that concern the API as a whole: bad input to
// every exported function, and which packages import which.
package apitest
