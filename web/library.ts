/** The browser library's entry. Were the library's own index the entry, the page would load all that it exports. */
export * from 'annuli';
