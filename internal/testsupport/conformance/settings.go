package conformance

// WithoutSettings takes every "settings" out of decoded JSON, and returns the rest.
func WithoutSettings(decoded any) any {
	switch v := decoded.(type) {
	case map[string]any:
		delete(v, "settings")
		for _, inner := range v {
			WithoutSettings(inner)
		}
	case []any:
		for _, inner := range v {
			WithoutSettings(inner)
		}
	}
	return decoded
}
