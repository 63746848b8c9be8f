package stats

func bucket(ids []uint16, xs []float64, low int64, shift uint) { bucketPlain(ids, xs, low, shift) }
