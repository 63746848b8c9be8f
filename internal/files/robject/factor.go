package robject

// Labels returns the strings of a vector of text, or those that a factor stands for.
func (o *Object) Labels() []string {
	if !o.Is("factor") {
		return o.Texts()
	}
	levels := o.Attr("levels").Texts()
	labels := make([]string, len(o.Numbers))
	for i, code := range o.Numbers {
		labels[i] = "NA"
		if code >= 1 && code <= float64(len(levels)) {
			labels[i] = levels[int(code)-1]
		}
	}
	return labels
}
