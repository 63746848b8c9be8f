package unshare

import "reflect"

// Graft mends the result of a method that returns a changed copy of its receiver.
// If outer only inherits that method, the result is just the embedded part, and
// Graft returns a copy of outer with that part replaced. Any other result is
// returned as it is.
func Graft[T any](outer, result T) T {
	whole := reflect.ValueOf(outer)
	part := reflect.ValueOf(result)
	if isNil(whole) || isNil(part) || pointee(whole.Type()) == pointee(part.Type()) {
		return result
	}
	grafted := outer
	if graft(reflect.ValueOf(&grafted).Elem(), part, deepestEmbedding) {
		return grafted
	}
	return result
}

// deepestEmbedding ends the search in a struct that embeds a pointer to itself.
const deepestEmbedding = 32

// graft puts part in the place of the field of its type that the addressable v
// embeds, copying whatever lies on the way there.
func graft(v, part reflect.Value, depth int) bool {
	if isNil(v) || depth == 0 {
		return false
	}
	if pointee(v.Type()) == pointee(part.Type()) {
		store(v, part)
		return true
	}
	switch v.Kind() {
	case reflect.Interface, reflect.Pointer:
		inner := addressable(v.Elem())
		if !graft(inner, part, depth-1) {
			return false
		}
		if v.Kind() == reflect.Pointer {
			inner = inner.Addr()
		}
		v.Set(inner)
		return true
	case reflect.Struct:
		for i := range v.NumField() {
			if v.Type().Field(i).Anonymous && graft(field(v, i), part, depth-1) {
				return true
			}
		}
	default:
	}
	return false
}
