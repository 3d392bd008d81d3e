pub(super) static METHOD: Option<super::Method> = None;
