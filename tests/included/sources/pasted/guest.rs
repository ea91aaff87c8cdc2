pub fn pasted(x: f32) -> f32 {
    x.sqrt()
}

macro_rules! root {
    ($x:expr) => {
        $x.sqrt()
    };
}
